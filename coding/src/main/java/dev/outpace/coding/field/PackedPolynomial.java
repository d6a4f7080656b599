package dev.outpace.coding.field;

/**
 * A polynomial over GF(2^m) with several coefficients in each word, ready to be multiplied.
 *
 * <p>A factor is the sum of its hexadecimal digits in their places. So with the 16 multiples of the
 * polynomial for each place at hand, any multiple is a sum of m / 4 of those, and takes no
 * logarithms.
 */
final class PackedPolynomial {
  private static final int DIGIT_BITS = 4;
  private static final int DIGITS = 1 << DIGIT_BITS;

  private final int bits;
  private final int perWord;

  /** Entry 16 p + d is the polynomial times the digit d in place p. */
  private final long[][] multiples;

  PackedPolynomial(BinaryField field, int[] coefficients) {
    bits = field.planes();
    perWord = Long.SIZE / bits;
    long[] shifted = new long[(coefficients.length + perWord - 1) / perWord];
    for (int i = 0; i < coefficients.length; i++) {
      shifted[i / perWord] |= (long) coefficients[i] << (i % perWord * bits);
    }
    multiples = new long[bits / DIGIT_BITS * DIGITS][];
    for (int bit = 0; bit < bits; bit++) {
      int zero = bit / DIGIT_BITS * DIGITS;
      int filled = 1 << (bit % DIGIT_BITS);
      if (filled == 1) {
        multiples[zero] = new long[shifted.length];
      }
      for (int digit = zero; digit < zero + filled; digit++) {
        multiples[digit + filled] = multiples[digit].clone();
        add(multiples[digit + filled], 0, shifted);
      }
      for (int word = 0; word < shifted.length; word++) {
        shifted[word] = field.timesX(shifted[word]);
      }
    }
  }

  /** The first {@code count} coefficients of the product with another polynomial. */
  int[] times(int[] other, int count) {
    // Terms that start equally far into a word share a sum, which is moved into place at the end.
    long[][] sums = new long[perWord][count / perWord + 1];
    for (int i = 0; i < Math.min(other.length, count); i++) {
      for (int place = 0; place < bits / DIGIT_BITS; place++) {
        int digit = (other[i] >>> (place * DIGIT_BITS)) % DIGITS;
        add(sums[i % perWord], i / perWord, multiples[place * DIGITS + digit]);
      }
    }
    int[] product = new int[count];
    int mask = (1 << bits) - 1;
    for (int start = 0; start < perWord; start++) {
      for (int i = 0; start + i < count; i++) {
        product[start + i] ^= (int) (sums[start][i / perWord] >>> (i % perWord * bits)) & mask;
      }
    }
    return product;
  }

  /** Leaves out what lies past the end of the sum. */
  private static void add(long[] sum, int at, long[] term) {
    int words = Math.min(term.length, sum.length - at);
    for (int word = 0; word < words; word++) {
      sum[at + word] ^= term[word];
    }
  }
}
