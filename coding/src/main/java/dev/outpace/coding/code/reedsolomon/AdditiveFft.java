package dev.outpace.coding.code.reedsolomon;

import dev.outpace.coding.field.BinaryField;

/**
 * The additive Fourier transform of Lin, Chung and Han on the points 0 to 2^t - 1 of GF(2^m).
 *
 * <p>Let W_j be the polynomial whose roots are the points below 2^j, scaled to be 1 at 2^j. Basis
 * polynomial i is the product of the W_j that the bits of i select. Each W_j is additive, so it is
 * constant on every aligned block of 2^j points, and its derivative is a constant.
 *
 * <p>The data holds {@code width} codewords side by side, one point after another.
 */
final class AdditiveFft {
  private final BinaryField field;
  private final int size;

  /** Entry b + 2^j, for a multiple b of 2^(j + 1), is W_j(b). */
  private final int[] skews;

  /** Entry i is the product of the derivatives of the W_j that the bits of i select. */
  private final int[] slopes;

  AdditiveFft(BinaryField field, int size) {
    this.field = field;
    this.size = size;
    skews = new int[size];
    slopes = new int[size];
    slopes[0] = 1;
    int[] values = new int[size];
    for (int point = 0; point < size; point++) {
      values[point] = point;
    }
    int slope = 1;
    for (int half = 1; half < size; half *= 2) {
      // W_(j + 1) is W_j (W_j + 1), rescaled.
      int scale = field.inverse(values[half]);
      slope = field.multiply(slope, scale);
      for (int block = 0; block < size; block += 2 * half) {
        int skew = field.multiply(values[block], scale);
        skews[block + half] = skew;
        values[block] = field.multiply(skew, skew ^ 1);
      }
      for (int i = 0; i < half; i++) {
        slopes[half + i] = field.multiply(slopes[i], slope);
      }
    }
  }

  int size() {
    return size;
  }

  /**
   * Turns the values of polynomials into the values of their derivatives.
   *
   * @param given entry i counts the points below i whose values may be other than zero
   * @param needed entry i counts the points below i whose results are read
   */
  void differentiate(char[] data, int width, int[] given, int[] needed) {
    int[] tables = new int[BinaryField.SCRATCH];
    interpolate(data, width, 0, size, given, tables);
    for (int i = 1; i < size; i++) {
      field.scale(data, i * width, width, slopes[i]);
    }
    // So scaled, coefficient i of the derivative is the sum of those at i plus one more bit. This
    // adds the polynomial itself too, which is zero wherever the result is read.
    for (int i = 1; i < size; i++) {
      int run = Integer.lowestOneBit(i) * width;
      add(data, i * width - run, i * width, run);
    }
    for (int i = 1; i < size; i++) {
      field.scale(data, i * width, width, field.inverse(slopes[i]));
    }
    evaluate(data, width, 0, size, needed, tables);
  }

  /** Turns the values at an aligned block of points into coefficients. */
  void interpolate(char[] data, int width, int from, int to, int[] given, int[] tables) {
    if (to - from > 1 && given[to] > given[from]) {
      int middle = (from + to) >>> 1;
      int run = (middle - from) * width;
      interpolate(data, width, from, middle, given, tables);
      interpolate(data, width, middle, to, given, tables);
      add(data, middle * width, from * width, run);
      field.addMultiple(data, from * width, middle * width, run, skews[middle], tables);
    }
  }

  /** The inverse of {@link #interpolate}. */
  void evaluate(char[] data, int width, int from, int to, int[] needed, int[] tables) {
    if (to - from > 1 && needed[to] > needed[from]) {
      int middle = (from + to) >>> 1;
      int run = (middle - from) * width;
      field.addMultiple(data, from * width, middle * width, run, skews[middle], tables);
      add(data, middle * width, from * width, run);
      evaluate(data, width, from, middle, needed, tables);
      evaluate(data, width, middle, to, needed, tables);
    }
  }

  /** The transpose of {@link #evaluate}: its steps in reverse order, each the other way round. */
  void evaluateTransposed(char[] data, int width, int from, int to, int[] given, int[] tables) {
    if (to - from > 1 && given[to] > given[from]) {
      int middle = (from + to) >>> 1;
      int run = (middle - from) * width;
      evaluateTransposed(data, width, from, middle, given, tables);
      evaluateTransposed(data, width, middle, to, given, tables);
      add(data, from * width, middle * width, run);
      field.addMultiple(data, middle * width, from * width, run, skews[middle], tables);
    }
  }

  /** Entry i counts the points below i, so that a transform can skip the blocks that have none. */
  static int[] countsBelow(int[] points, int size) {
    int[] counts = new int[size + 1];
    for (int point : points) {
      counts[point + 1] = 1;
    }
    for (int i = 1; i < counts.length; i++) {
      counts[i] += counts[i - 1];
    }
    return counts;
  }

  private static void add(char[] data, int to, int from, int count) {
    for (int i = 0; i < count; i++) {
      data[to + i] ^= data[from + i];
    }
  }
}
