package dev.outpace.coding.code;

import dev.outpace.coding.matrix.BitMatrix;
import dev.outpace.coding.matrix.Matrix;

/**
 * GF(2^m), with the primitive element x. Bit j of a number is its coefficient of x^j.
 *
 * <p>In a matrix, an element y is held in Berlekamp's dual basis: plane b has the constant term of
 * y x^b. Plane b of c y is then the sum of the planes of y that the bits of c x^b select, so the
 * binary matrix that multiplies by c is just c shifted again and again.
 */
final class BinaryField implements Field {
  /** Modulo x^8 + x^4 + x^3 + x^2 + 1. */
  static final BinaryField GF256 = new BinaryField(8, 0x11D);

  /** Modulo x^16 + x^12 + x^3 + x + 1. */
  static final BinaryField GF65536 = new BinaryField(16, 0x1100B);

  private final int bits;
  private final int units;
  private final long reduction;
  private final long topBits;

  /** Two periods, so that a sum of two logarithms needs no reducing. */
  private final char[] powers;

  /** The entry for zero is 0, which {@link #productOfDifferences} relies on. */
  private final char[] logs;

  private final char[] fromPlanes;

  private BinaryField(int bits, int modulus) {
    this.bits = bits;
    this.units = (1 << bits) - 1;
    this.reduction = modulus & units;
    this.topBits = Long.divideUnsigned(-1L, units) << (bits - 1);
    this.powers = new char[2 * units];
    this.logs = new char[units + 1];
    this.fromPlanes = new char[units + 1];
    for (int log = 0, value = 1; log < units; log++, value = (int) timesX(value)) {
      powers[log] = (char) value;
      powers[log + units] = (char) value;
      logs[value] = (char) log;
    }
    int window = 0;
    for (int log = units + bits - 1; log >= 0; log--) {
      window = (window << 1 | (powers[log] & 1)) & units;
      if (log < units) {
        fromPlanes[window] = powers[log];
      }
    }
  }

  /** Multiplies each of the elements packed in a word by x. */
  private long timesX(long elements) {
    long overflow = elements & topBits;
    return (elements ^ overflow) << 1 ^ (overflow >>> (bits - 1)) * reduction;
  }

  @Override
  public int add(int a, int b) {
    return a ^ b;
  }

  @Override
  public int subtract(int a, int b) {
    return a ^ b;
  }

  @Override
  public int multiply(int a, int b) {
    return a == 0 || b == 0 ? 0 : powers[logs[a] + logs[b]];
  }

  @Override
  public int inverse(int a) {
    return powers[units - logs[a]];
  }

  @Override
  public int power(long exponent) {
    return powers[Math.floorMod(exponent, units)];
  }

  @Override
  public int productOfDifferences(int point, int[] others) {
    long log = 0;
    for (int other : others) {
      log += logs[point ^ other];
    }
    return power(log);
  }

  @Override
  public int planes() {
    return bits;
  }

  @Override
  public int get(Matrix elements, int index, int col) {
    int planes = 0;
    for (int plane = 0; plane < bits; plane++) {
      planes |= elements.get(index * bits + plane, col) << plane;
    }
    return fromPlanes[planes];
  }

  @Override
  public void set(Matrix elements, int index, int col, int value) {
    for (int plane = 0; plane < bits; plane++) {
      elements.set(index * bits + plane, col, multiply(value, powers[plane]) & 1);
    }
  }

  @Override
  public void setFactors(Matrix target, int index, int[] factors) {
    long[] words = ((BitMatrix) target).words();
    int stride = ((BitMatrix) target).stride();
    int first = index * bits * stride;
    long packed = 0;
    for (int i = factors.length - 1; i >= 0; i--) {
      packed = packed << bits | factors[i];
      if ((i * bits & 63) == 0) {
        words[first + ((i * bits) >>> 6)] = packed;
      }
    }
    for (int at = first + stride; at < first + bits * stride; at++) {
      words[at] = timesX(words[at - stride]);
    }
  }
}
