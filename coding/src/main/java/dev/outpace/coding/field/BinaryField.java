package dev.outpace.coding.field;

import dev.outpace.coding.matrix.BitMatrix;
import dev.outpace.coding.matrix.Matrix;
import java.util.Arrays;

/**
 * GF(2^m), with the primitive element x. Bit j of a number is its coefficient of x^j.
 *
 * <p>In a matrix, an element y is held in Berlekamp's dual basis: plane b has the constant term of
 * y x^b. Plane b of c y is then the sum of the planes of y that the bits of c x^b select, so the
 * binary matrix that multiplies by c is just c shifted again and again.
 */
public final class BinaryField implements FiniteField {
  /** Modulo x^8 + x^4 + x^3 + x^2 + 1. */
  public static final BinaryField GF256 = new BinaryField(8, 0x11D);

  /** Modulo x^16 + x^12 + x^3 + x + 1. */
  public static final BinaryField GF65536 = new BinaryField(16, 0x1100B);

  /** The length of the scratch array that {@link #addMultiple} takes. */
  public static final int SCRATCH = 512;

  private final int bits;
  private final int units;
  private final long reduction;
  private final long topBits;

  /** Two periods, so that a sum of two logarithms needs no reducing. */
  private final char[] powers;

  /** The entry for zero is 0, so that a sum of logarithms skips a zero factor. */
  private final char[] logs;

  private final char[] fromPlanes;
  private final char[] toPlanes;

  private BinaryField(int bits, int modulus) {
    this.bits = bits;
    this.units = (1 << bits) - 1;
    this.reduction = modulus & units;
    this.topBits = Long.divideUnsigned(-1L, units) << (bits - 1);
    this.powers = new char[2 * units];
    this.logs = new char[units + 1];
    this.fromPlanes = new char[units + 1];
    this.toPlanes = new char[units + 1];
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
        toPlanes[powers[log]] = (char) window;
      }
    }
  }

  /** Multiplies each of the elements packed in a word by x. */
  long timesX(long elements) {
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
  public int repeated(int a, int count) {
    return count % 2 == 0 ? 0 : a;
  }

  @Override
  public int productCoefficient(int[] left, int[] right, int degree) {
    int sum = 0;
    int end = Math.min(left.length, degree + 1);
    for (int i = Math.max(0, degree - right.length + 1); i < end; i++) {
      sum ^= multiply(left[i], right[degree - i]);
    }
    return sum;
  }

  @Override
  public int[] product(int[] left, int[] right, int count) {
    return new PackedPolynomial(this, right).times(left, count);
  }

  @Override
  public void subtractMultiple(int[] target, int at, int[] terms, int factor) {
    int log = logs[factor];
    for (int i = 0; i < terms.length && factor != 0; i++) {
      target[at + i] ^= powers[logs[terms[i]] + log] & (-terms[i] >> 31);
    }
  }

  /** x to a power. */
  public int power(long exponent) {
    return powers[Math.floorMod(exponent, units)];
  }

  public int log(int a) {
    return logs[a];
  }

  /** The element whose plane b is bit b of {@code planes}. */
  public int fromPlanes(int planes) {
    return fromPlanes[planes];
  }

  public int toPlanes(int element) {
    return toPlanes[element];
  }

  /** Multiplies a run of elements by a factor. */
  public void scale(char[] data, int from, int count, int factor) {
    if (factor == 0) {
      Arrays.fill(data, from, from + count, (char) 0);
      return;
    }
    // Zero has no logarithm. The sign of -value masks its product away, without a branch.
    int log = logs[factor];
    for (int at = from; at < from + count; at++) {
      int value = data[at];
      data[at] = (char) (powers[logs[value] + log] & (-value >> 31));
    }
  }

  /** Adds a multiple of one run of elements to another. */
  public void addMultiple(char[] data, int to, int from, int count, int factor, int[] scratch) {
    if (factor == 0) {
      return;
    }
    int log = logs[factor];
    if (count < SCRATCH) {
      for (int i = 0; i < count; i++) {
        int value = data[from + i];
        data[to + i] ^= (char) (powers[logs[value] + log] & (-value >> 31));
      }
      return;
    }
    // A long run repays a table of multiples for each byte, which fits the first cache.
    for (int bit = 0; bit < bits; bit++) {
      int table = (bit / Byte.SIZE) << Byte.SIZE;
      int filled = 1 << (bit % Byte.SIZE);
      int multiple = powers[log + bit];
      for (int i = table; i < table + filled; i++) {
        scratch[i + filled] = scratch[i] ^ multiple;
      }
    }
    for (int i = 0; i < count; i++) {
      int value = data[from + i];
      data[to + i] ^= (char) (scratch[value & 0xFF] ^ scratch[0x100 + (value >>> Byte.SIZE)]);
    }
  }

  @Override
  public int planes() {
    return bits;
  }

  /** The width of an element divides that of a word, so none lies across two. */
  @Override
  public int get(Matrix elements, int row, int index) {
    BitMatrix matrix = (BitMatrix) elements;
    int bit = index * bits;
    return fromPlanes[(int) (matrix.words()[row * matrix.stride() + (bit >>> 6)] >>> bit) & units];
  }

  @Override
  public void set(Matrix elements, int row, int index, int value) {
    BitMatrix matrix = (BitMatrix) elements;
    long[] words = matrix.words();
    int bit = index * bits;
    int at = row * matrix.stride() + (bit >>> 6);
    words[at] = (words[at] & ~((long) units << bit)) | ((long) toPlanes[value] << bit);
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
