package dev.outpace.coding.code;

import dev.outpace.coding.matrix.PrimeMatrix;

/** GF(p), with p = 2^31 - 1. */
final class PrimeField {
  static final PrimeField INSTANCE = new PrimeField();

  private static final int P = PrimeMatrix.MODULUS;

  private PrimeField() {}

  /** The residue of a value from 0 to p (p - 1). It uses 2^31 = 1 (mod p). */
  static int reduce(long value) {
    return lift((int) ((value & P) + (value >>> 31) - P));
  }

  /** The residue of a value from -p to p - 1. */
  private static int lift(int value) {
    return value + (value >> 31 & P);
  }

  public int subtract(int a, int b) {
    return lift(a - b);
  }

  public int multiply(int a, int b) {
    return reduce((long) a * b);
  }

  public int inverse(int a) {
    return java.math.BigInteger.valueOf(a).modInverse(java.math.BigInteger.valueOf(P)).intValue();
  }
}
