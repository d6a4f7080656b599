package dev.outpace.coding.privacy;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;

/**
 * Shamir's sharing of a batch of vectors, one to a row. With uniform masks R_1 … R_Z, node j,
 * counted from 0, gets
 *
 * <pre>X + a R_1 + … + a^Z R_Z,   where a = j + 1.</pre>
 *
 * <p>Any Z shares are uniform whatever X is. A product with W is linear, so Z + 1 nodes' products
 * with one row lie on a polynomial of degree Z, whose value at 0 is that row's product with X.
 * Immutable.
 */
public final class Sharing {
  private final Arithmetic arithmetic;
  private final int privacy;
  private final int vectors;
  private final int rows;
  private final List<Band> bands;

  /** {@code privacy} is Z. */
  public Sharing(Arithmetic arithmetic, int edges, int privacy, int vectors) {
    this.arithmetic = arithmetic;
    this.privacy = privacy;
    this.vectors = vectors;
    rows = shareRows(arithmetic, edges, vectors);
    bands =
        arithmetic == Arithmetic.BINARY ? BitBand.covering(rows, edges) : List.of(new PrimeBand());
  }

  /** The rows in a share of so many vectors. Over GF(2), a very few are padded with zeros. */
  public static int shareRows(Arithmetic arithmetic, int edges, int vectors) {
    return arithmetic == Arithmetic.BINARY ? Math.max(vectors, BitBand.leastRows(edges)) : vectors;
  }

  /** Draws new masks, and returns what gives each node's share under them. */
  public IntFunction<Matrix> split(Matrix x, RandomGenerator secret) {
    List<Matrix> masks = new ArrayList<>();
    while (masks.size() < privacy) {
      masks.add(mask(x.cols(), secret));
    }
    return node -> {
      Matrix share = arithmetic.zeros(rows, x.cols());
      share.copyRows(0, x, 0, vectors);
      for (Band band : bands) {
        int power = 1;
        for (Matrix mask : masks) {
          power = band.multiply(power, point(node));
          band.addMultiple(share, power, mask);
        }
      }
      return share;
    };
  }

  /** A secure generator is slow to call, so all the bytes are drawn at once. */
  private Matrix mask(int cols, RandomGenerator secret) {
    byte[] bytes = new byte[Math.toIntExact(arithmetic.byteSize(rows, cols))];
    secret.nextBytes(bytes);
    if (arithmetic == Arithmetic.BINARY) {
      return arithmetic.fromBytes(rows, cols, ByteBuffer.wrap(bytes));
    }
    PrimeMatrix mask = new PrimeMatrix(rows, cols);
    int[] values = mask.values();
    ByteBuffer.wrap(bytes).asIntBuffer().get(values);
    for (int i = 0; i < values.length; i++) {
      values[i] &= PrimeMatrix.MODULUS;
      while (values[i] == PrimeMatrix.MODULUS) {
        values[i] = secret.nextInt() & PrimeMatrix.MODULUS;
      }
    }
    return mask;
  }

  /**
   * The products of X with some rows, by Lagrange's interpolation at 0.
   *
   * @param nodes Z + 1 different ones
   * @param products gives those of the share of {@code nodes[i]} with these rows, for each i
   */
  public Matrix join(int[] nodes, IntFunction<Matrix> products) {
    Matrix first = products.apply(0);
    Matrix sum = arithmetic.zeros(rows, first.cols());
    for (int i = 0; i <= privacy; i++) {
      Matrix term = i == 0 ? first : products.apply(i);
      for (Band band : bands) {
        band.addMultiple(sum, weight(band, nodes, i), term);
      }
    }
    return rows == vectors ? sum : sum.rowRange(0, vectors);
  }

  private static int weight(Band band, int[] nodes, int i) {
    int numerator = 1;
    int denominator = 1;
    for (int other : nodes) {
      if (other != nodes[i]) {
        numerator = band.multiply(numerator, point(other));
        denominator = band.multiply(denominator, band.subtract(point(other), point(nodes[i])));
      }
    }
    return band.multiply(numerator, band.inverse(denominator));
  }

  /** Never 0, where the polynomial is X itself. */
  private static int point(int node) {
    return node + 1;
  }
}
