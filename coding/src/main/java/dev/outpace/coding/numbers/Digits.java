package dev.outpace.coding.numbers;

import dev.outpace.coding.matrix.PrimeMatrix;

/** Cuts whole numbers into signed digits, and puts the digits' products together again. */
final class Digits {
  private Digits() {}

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

  /** Adds up the lanes, a row of {@code products} for each, where the sums are below 2^53. */
  static double[] joinExactly(PrimeMatrix products, long base) {
    int[] residues = products.values();
    double[] sums = new double[products.cols()];
    for (int row = 0; row < sums.length; row++) {
      long sum = 0;
      for (int at = residues.length - sums.length + row; at >= 0; at -= sums.length) {
        sum = sum * base + PrimeMatrix.signed(residues[at]);
      }
      sums[row] = (double) sum;
    }
    return sums;
  }

  /**
   * Adds up the lanes, and then the planes of each row. A sum may pass 2^53 and be rounded, but
   * always in the same order, so equal products give equal bits.
   */
  static double[] join(PrimeMatrix products, long laneBase, Quantization quantization) {
    int[] residues = products.values();
    double[] sums = new double[products.cols()];
    for (int lane = products.rows() - 1; lane >= 0; lane--) {
      addDigits(sums, (double) laneBase, residues, lane * sums.length);
    }
    int planes = quantization.planes();
    if (planes == 1) {
      return sums;
    }
    double planeBase = (double) quantization.planeBase();
    double[] rows = new double[sums.length / planes];
    for (int plane = planes - 1; plane >= 0; plane--) {
      for (int row = 0; row < rows.length; row++) {
        rows[row] = rows[row] * planeBase + sums[row * planes + plane];
      }
    }
    return rows;
  }

  private static void addDigits(double[] sums, double base, int[] residues, int start) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] = sums[i] * base + PrimeMatrix.signed(residues[start + i]);
    }
  }
}
