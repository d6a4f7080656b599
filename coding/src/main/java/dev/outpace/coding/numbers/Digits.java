package dev.outpace.coding.numbers;

import dev.outpace.coding.matrix.PrimeMatrix;
import java.util.Arrays;

/** Cuts whole numbers into signed digits, and puts the digits' products together again. */
final class Digits {
  private Digits() {}

  /** The largest digit whose product with any row is sure to fit in the field. */
  static long largest(RowSizes sizes) {
    return (long) (Scaling.LARGEST_PRODUCT / Math.max(1, sizes.maxSum()));
  }

  /** Returns each number's last digit in base 2 × largest + 1, and leaves the other digits. */
  static double[] takeLast(double[] wholes, long largest) {
    long base = 2 * largest + 1;
    double[] digits = new double[wholes.length];
    for (int i = 0; i < wholes.length; i++) {
      long whole = (long) wholes[i];
      long carried = Math.floorDiv(whole + largest, base);
      digits[i] = (double) (whole - carried * base);
      wholes[i] = (double) carried;
    }
    return digits;
  }

  /**
   * Adds up the lanes, a row of {@code products} each from {@code first} on, where the sums are
   * below 2^53.
   */
  static void joinExactly(PrimeMatrix products, int first, Lanes lanes, double[] sums) {
    int[] residues = products.values();
    int start = first * sums.length;
    int last = start + (lanes.matrix().rows() - 1) * sums.length;
    for (int row = 0; row < sums.length; row++) {
      long sum = 0;
      for (int at = last + row; at >= start; at -= sums.length) {
        sum = sum * lanes.base + PrimeMatrix.signed(residues[at]);
      }
      sums[row] = (double) sum;
    }
  }

  /**
   * Adds up the lanes, and then the planes of each row. A sum may pass 2^53 and be rounded, but
   * always in the same order, so equal products give equal bits.
   */
  static void join(
      PrimeMatrix products, int first, Lanes lanes, Quantization quantization, double[] rows) {
    int planes = quantization.planes();
    double[] sums = planes == 1 ? rows : new double[products.cols()];
    int last = first + lanes.matrix().rows() - 1;
    setDigits(sums, products.values(), last * sums.length);
    for (int lane = last - 1; lane >= first; lane--) {
      addDigits(sums, (double) lanes.base, products.values(), lane * sums.length);
    }
    if (planes == 1) {
      return;
    }
    Arrays.fill(rows, 0);
    double planeBase = (double) quantization.planeBase();
    for (int plane = planes - 1; plane >= 0; plane--) {
      for (int row = 0; row < rows.length; row++) {
        rows[row] = rows[row] * planeBase + sums[row * planes + plane];
      }
    }
  }

  private static void setDigits(double[] sums, int[] residues, int start) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] = PrimeMatrix.signed(residues[start + i]);
    }
  }

  private static void addDigits(double[] sums, double base, int[] residues, int start) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] = sums[i] * base + PrimeMatrix.signed(residues[start + i]);
    }
  }
}
