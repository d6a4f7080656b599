package dev.outpace.coding.field;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;

/** GF(p), with p = 2^31 - 1. */
public final class PrimeField implements FiniteField {
  public static final PrimeField INSTANCE = new PrimeField();

  private static final int P = PrimeMatrix.MODULUS;

  private PrimeField() {}

  /** The residue of a value from 0 to p (p - 1). It uses 2^31 = 1 (mod p). */
  public static int reduce(long value) {
    return wrap((int) ((value & P) + (value >>> 31) - P));
  }

  /** The residue of a value from -p to p - 1. The shift makes a mask of its sign. */
  private static int wrap(int value) {
    return value + (value >> 31 & P);
  }

  @Override
  public int add(int a, int b) {
    return wrap(a - P + b);
  }

  @Override
  public int subtract(int a, int b) {
    return wrap(a - b);
  }

  @Override
  public int multiply(int a, int b) {
    return reduce((long) a * b);
  }

  /** By Fermat's little theorem. */
  @Override
  public int inverse(int a) {
    return raise(a, P - 2);
  }

  @Override
  public int repeated(int a, int count) {
    return multiply(a, count);
  }

  @Override
  public int productCoefficient(int[] left, int[] right, int degree) {
    int first = Math.max(0, degree - right.length + 1);
    int count = Math.min(left.length, degree + 1) - first;
    return dot(left, first, right, degree - first, -1, count);
  }

  /** The dot product of a run of residues with others that lie {@code step} apart. */
  public static int dot(int[] run, int from, int[] others, int first, int step, int count) {
    long sum = 0;
    int i = 0;
    int at = first;
    for (; i < count - 3; i += 4, at += 4 * step) {
      // Four products fit in 64 unsigned bits, so one fold serves them all.
      long four =
          (long) run[from + i] * others[at]
              + (long) run[from + i + 1] * others[at + step]
              + (long) run[from + i + 2] * others[at + 2 * step]
              + (long) run[from + i + 3] * others[at + 3 * step];
      sum += (four & P) + (four >>> 31);
    }
    for (; i < count; i++, at += step) {
      sum += reduce((long) run[from + i] * others[at]);
    }
    return reduce(sum);
  }

  private int raise(int base, int exponent) {
    int result = 1;
    int square = base;
    for (int rest = exponent; rest > 0; rest >>>= 1) {
      if ((rest & 1) != 0) {
        result = multiply(result, square);
      }
      square = multiply(square, square);
    }
    return result;
  }

  @Override
  public int planes() {
    return 1;
  }

  @Override
  public int get(Matrix elements, int row, int index) {
    return elements.get(row, index);
  }

  @Override
  public void set(Matrix elements, int row, int index, int value) {
    elements.set(row, index, value);
  }

  @Override
  public void setFactors(Matrix target, int index, int[] factors) {
    System.arraycopy(
        factors, 0, ((PrimeMatrix) target).values(), index * factors.length, factors.length);
  }
}
