package dev.outpace.coding.code.reedsolomon;

import dev.outpace.coding.code.reedsolomon.Interpolation.Side;
import dev.outpace.coding.field.FiniteField;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;

/**
 * The algebra of a Reed-Solomon code whose symbol i is the value, at the field element i, of a
 * polynomial of degree below k.
 *
 * <p>The weight w(x) of a point in a set is the product of its differences from the set's other
 * members. By Lagrange's formula, y(e) is w(e) times the sum of y(i) / (w(i) (e - i)) over any k
 * known points i. Encoding and erasure filling are both this product with a scaled Cauchy matrix.
 */
abstract sealed class EvaluationPoints permits BinaryPoints, PrimePoints {
  final FiniteField field;
  private final Arithmetic arithmetic;

  EvaluationPoints(FiniteField field, Arithmetic arithmetic) {
    this.field = field;
    this.arithmetic = arithmetic;
  }

  /** Arithmetic on polynomials of up to the code's length. */
  abstract Polynomials polynomials();

  /** The weight of each of the points in the set of {@code members}. */
  abstract int[] weights(int[] members, int[] points);

  /** The field operations that {@link #weights} takes. */
  abstract long weightOperations(int[] members, int points);

  /** 1 / (a - b), for two different points. */
  abstract int reciprocal(int a, int b);

  /** Whether a transform beats writing out the matrix, for this many codewords. */
  abstract boolean transformPays(int[] known, int[] wanted, long codewords);

  abstract Interpolation transform(Side known, Side wanted);

  /** Prepares to compute the wanted symbols, none of which is known, of about so many codewords. */
  final Interpolation interpolation(int[] known, int[] wanted, long codewords) {
    Side from = new Side(known, field.inverses(weights(known, known)));
    Side to = new Side(wanted, weights(known, wanted));
    return transformPays(known, wanted, codewords) ? transform(from, to) : dense(from, to);
  }

  final Interpolation dense(Side known, Side wanted) {
    int planes = field.planes();
    Matrix factors = arithmetic.zeros(wanted.size() * planes, known.size() * planes);
    int[] entries = new int[known.size()];
    for (int row = 0; row < wanted.size(); row++) {
      for (int i = 0; i < entries.length; i++) {
        int cauchy = reciprocal(wanted.symbols()[row], known.symbols()[i]);
        entries[i] =
            field.multiply(field.multiply(wanted.scales()[row], known.scales()[i]), cauchy);
      }
      field.setFactors(factors, row, entries);
    }
    return new DenseInterpolation(factors, planes);
  }

  /** The least power of two, from 2 up, that is at least {@code count}. */
  static int transformSize(int count) {
    return 2 * Integer.highestOneBit(Math.max(1, count - 1));
  }

  /** The butterflies in a transform and its inverse. */
  static long butterflies(int size) {
    return (long) size * Integer.numberOfTrailingZeros(size);
  }
}
