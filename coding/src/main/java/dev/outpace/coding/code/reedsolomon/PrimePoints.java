package dev.outpace.coding.code.reedsolomon;

import dev.outpace.coding.code.reedsolomon.Interpolation.Side;
import dev.outpace.coding.field.PrimeField;
import dev.outpace.coding.matrix.Arithmetic;
import java.util.BitSet;

/**
 * The points 0 to n - 1 of GF(p). A product of consecutive differences is a ratio of factorials.
 */
final class PrimePoints extends EvaluationPoints {
  private static final int MAX_DENSE_ENTRIES = 1 << 21;

  /** A butterfly costs a codeword about as much as this many entries of a dense matrix. */
  private static final int BUTTERFLY_COST = 6;

  private final int[] factorials;
  private final int[] inverseFactorials;

  PrimePoints(int length) {
    super(PrimeField.INSTANCE, Arithmetic.PRIME);
    factorials = new int[length];
    factorials[0] = 1;
    for (int i = 1; i < length; i++) {
      factorials[i] = field.multiply(factorials[i - 1], i);
    }
    inverseFactorials = field.inverses(factorials);
  }

  @Override
  int[] weights(int[] members, int[] points) {
    int[] runs = runs(members);
    int[] weights = new int[points.length];
    for (int i = 0; i < points.length; i++) {
      weights[i] = weight(runs, points[i]);
    }
    return weights;
  }

  private int weight(int[] runs, int point) {
    int product = 1;
    int above = 0;
    for (int at = 0; at < runs.length; at += 2) {
      int first = runs[at];
      int last = runs[at + 1];
      int run;
      if (last < point) {
        run = field.multiply(factorials[point - first], inverseFactorials[point - last - 1]);
      } else if (first > point) {
        run = field.multiply(factorials[last - point], inverseFactorials[first - point - 1]);
        above += last - first + 1;
      } else {
        run = field.multiply(factorials[point - first], factorials[last - point]);
        above += last - point;
      }
      product = field.multiply(product, run);
    }
    return above % 2 == 0 ? product : field.subtract(0, product);
  }

  /** The first and the last of each run of consecutive members. */
  private static int[] runs(int[] members) {
    BitSet edges = new BitSet();
    for (int member : members) {
      edges.flip(member, member + 2);
    }
    int[] runs = new int[edges.cardinality()];
    for (int at = 0, edge = -1; at < runs.length; at++) {
      edge = edges.nextSetBit(edge + 1);
      runs[at] = edge - at % 2;
    }
    return runs;
  }

  @Override
  Polynomials polynomials() {
    return new PrimePolynomials(factorials.length);
  }

  @Override
  long weightOperations(int[] members, int points) {
    return (long) runs(members).length * points;
  }

  @Override
  int reciprocal(int a, int b) {
    int distance = Math.abs(a - b);
    int reciprocal = field.multiply(factorials[distance - 1], inverseFactorials[distance]);
    return a > b ? reciprocal : field.subtract(0, reciprocal);
  }

  @Override
  boolean transformPays(int[] known, int[] wanted, long codewords) {
    long entries = (long) known.length * wanted.length;
    return entries > MAX_DENSE_ENTRIES
        || (factorials.length > BlocksSpec.MAX_SYMBOLS
            && entries > BUTTERFLY_COST * butterflies(PrimeTransform.size(known, wanted)));
  }

  @Override
  Interpolation transform(Side known, Side wanted) {
    return new PrimeTransform(this, known, wanted);
  }
}
