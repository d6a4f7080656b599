package dev.outpace.coding.privacy;

import dev.outpace.coding.matrix.Matrix;
import java.util.ArrayList;
import java.util.List;

/**
 * GF(2) has no point to spare for a node, so m rows of bits are taken as one row over GF(2^m): row
 * b holds the coefficients of t^b. W is binary, so multiplying each row of bits by it, as a node
 * does anyway, multiplies that row of elements.
 *
 * @param modulus an irreducible polynomial of degree m, with its coefficient of t^b in bit b
 */
record BitBand(int firstRow, int modulus) implements Band {

  /** The least m for which GF(2^m) has an element other than 0 for each node. */
  static int leastRows(int edges) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(edges);
  }

  /** Cuts at least {@link #leastRows} rows into bands. The last takes what is left over. */
  static List<Band> covering(int rows, int edges) {
    int height = leastRows(edges);
    int usual = irreducible(height);
    List<Band> bands = new ArrayList<>();
    int row = 0;
    for (; rows - row >= 2 * height; row += height) {
      bands.add(new BitBand(row, usual));
    }
    bands.add(new BitBand(row, irreducible(rows - row)));
    return bands;
  }

  private static int irreducible(int degree) {
    int polynomial = (1 << degree) + 1;
    while (hasFactor(polynomial)) {
      polynomial += 2;
    }
    return polynomial;
  }

  private static boolean hasFactor(int polynomial) {
    for (int divisor = 3; 2 * degree(divisor) <= degree(polynomial); divisor += 2) {
      int rest = polynomial;
      while (degree(rest) >= degree(divisor)) {
        rest ^= divisor << (degree(rest) - degree(divisor));
      }
      if (rest == 0) {
        return true;
      }
    }
    return false;
  }

  /** That of 0 is -1. */
  private static int degree(int polynomial) {
    return Integer.SIZE - 1 - Integer.numberOfLeadingZeros(polynomial);
  }

  private int timesT(int a) {
    return degree(a << 1) == degree(modulus) ? (a << 1) ^ modulus : a << 1;
  }

  @Override
  public int subtract(int a, int b) {
    return a ^ b;
  }

  @Override
  public int multiply(int a, int b) {
    int product = 0;
    for (int term = a, bits = b; bits != 0; term = timesT(term), bits >>= 1) {
      product ^= (bits & 1) * term;
    }
    return product;
  }

  /** The power 2^m - 2, which is the product of the powers 2, 4, ..., 2^(m-1). */
  @Override
  public int inverse(int a) {
    int inverse = 1;
    for (int square = a, step = 1; step < degree(modulus); step++) {
      square = multiply(square, square);
      inverse = multiply(inverse, square);
    }
    return inverse;
  }

  @Override
  public void addMultiple(Matrix target, int factor, Matrix source) {
    for (int from = 0, image = factor; from < degree(modulus); from++, image = timesT(image)) {
      for (int bits = image; bits != 0; bits &= bits - 1) {
        target.addRow(firstRow + Integer.numberOfTrailingZeros(bits), source, firstRow + from);
      }
    }
  }
}
