package dev.outpace.coding.code.reedsolomon;

import dev.outpace.coding.field.BinaryField;

/**
 * Changes polynomials over GF(2^m) between powers of x and the basis of {@link AdditiveFft}.
 *
 * <p>Let V_j be the monic polynomial whose roots are the points below 2^j. Dividing by V_j splits
 * 2^(j + 1) coefficients into a remainder and a quotient, and doing so for every j, from the top
 * down, gives the new basis. That is cheap because V_j has only the terms x, x^2, x^4, ...,
 * x^(2^j).
 *
 * <p>The data holds {@code count} coefficients, each for {@code width} polynomials side by side.
 */
final class SubspaceBasis {
  private final BinaryField field;

  /** Entry (j, i) is the coefficient of x^(2^i) in V_j. */
  private final int[][] divisors;

  /** The transform scales V_j to be 1 at 2^j, which scales each coefficient by its entry here. */
  private final int[] scales;

  SubspaceBasis(BinaryField field, int size) {
    this.field = field;
    divisors = new int[Integer.numberOfTrailingZeros(size)][];
    scales = new int[size];
    scales[0] = 1;
    int[] divisor = {1};
    for (int level = 0; level < divisors.length; level++) {
      divisors[level] = divisor;
      int value = 0;
      for (int i = 0, power = 1 << level; i <= level; i++, power = field.multiply(power, power)) {
        value ^= field.multiply(divisor[i], power);
      }
      for (int i = 0; i < 1 << level; i++) {
        scales[(1 << level) + i] = field.multiply(scales[i], value);
      }
      // V_(j + 1) is V_j (V_j + V_j(2^j)), and squaring moves each term up by one place.
      int[] next = new int[level + 2];
      for (int i = 0; i <= level; i++) {
        next[i] ^= field.multiply(divisor[i], value);
        next[i + 1] = field.multiply(divisor[i], divisor[i]);
      }
      divisor = next;
    }
  }

  void fromPowers(char[] data, int count, int width, int[] tables) {
    for (int level = divisors.length - 1; level > 0; level--) {
      divide(data, count, width, level, 1, false, tables);
      divide(data, count, width, level, 0, false, tables);
    }
    for (int i = 1; i < count; i++) {
      field.scale(data, i * width, width, scales[i]);
    }
  }

  /** In characteristic 2 each step undoes itself, so the inverse takes them in reverse order. */
  void toPowers(char[] data, int count, int width, int[] tables) {
    for (int i = 1; i < count; i++) {
      field.scale(data, i * width, width, field.inverse(scales[i]));
    }
    for (int level = 1; level < divisors.length; level++) {
      divide(data, count, width, level, 0, false, tables);
      divide(data, count, width, level, 1, false, tables);
    }
  }

  /** The transpose of {@link #fromPowers}: its steps in reverse order, each the other way round. */
  void fromPowersTransposed(char[] data, int count, int width, int[] tables) {
    for (int i = 1; i < count; i++) {
      field.scale(data, i * width, width, scales[i]);
    }
    for (int level = 1; level < divisors.length; level++) {
      divide(data, count, width, level, 0, true, tables);
      divide(data, count, width, level, 1, true, tables);
    }
  }

  /**
   * Long division of every block by V_level, for the upper (1) or the lower (0) half of the
   * quotient. The divisor's second term has half its degree, so a half never changes itself, and
   * goes as one run.
   */
  private void divide(
      char[] data, int count, int width, int level, int part, boolean transposed, int[] tables) {
    int degree = 1 << level;
    for (int first = degree + part * degree / 2; first < count; first += 2 * degree) {
      int run = Math.min(degree / 2, count - first) * width;
      int quotient = first * width;
      for (int i = 0; i < level; i++) {
        int lower = (first - degree + (1 << i)) * width;
        int to = transposed ? quotient : lower;
        int from = transposed ? lower : quotient;
        field.addMultiple(data, to, from, run, divisors[level][i], tables);
      }
    }
  }
}
