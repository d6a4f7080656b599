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

  /** The residue of a value from -p to p - 1. */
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

  @Override
  public int inverse(int a) {
    return raise(a, P - 2);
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
  public int get(Matrix elements, int index, int col) {
    return elements.get(index, col);
  }

  @Override
  public void set(Matrix elements, int index, int col, int value) {
    elements.set(index, col, value);
  }

  @Override
  public void setFactors(Matrix target, int index, int[] factors) {
    System.arraycopy(
        factors, 0, ((PrimeMatrix) target).values(), index * factors.length, factors.length);
  }
}
