package dev.outpace.coding.matrix;

import java.util.Arrays;

/**
 * Reads the columns of a wide matrix as words. Unlike {@link BitTransposer}, it transposes all the
 * blocks of a band in step, in loops over whole rows that the JIT compiler vectorises.
 */
final class BitColumns {
  private BitColumns() {}

  /** Bit i of entry [b][c] is the matrix's entry in row 64 b + i and column c. */
  static long[][] of(BitMatrix matrix) {
    long[][] bands = new long[(matrix.rows + 63) / 64][matrix.cols];
    int levels = 32 - Integer.numberOfLeadingZeros(Math.max(1, Math.min(64, matrix.rows)) - 1);
    int stride = matrix.stride();
    long[][] rows = new long[1 << levels][stride];
    for (int band = 0; band < bands.length; band++) {
      for (int row = 0; row < rows.length; row++) {
        if (64 * band + row < matrix.rows) {
          System.arraycopy(matrix.words(), (64 * band + row) * stride, rows[row], 0, stride);
        } else {
          Arrays.fill(rows[row], 0);
        }
      }
      for (int level = 0; level < levels; level++) {
        int distance = 1 << level;
        for (int pair = 0; pair < rows.length / 2; pair++) {
          int upper = pair + (pair & -distance);
          swap(rows[upper], rows[upper + distance], distance, BitTransposer.MASKS[level]);
        }
      }
      for (int col = 0; col < 64; col++) {
        spread(rows[col % rows.length], col, rows.length, bands[band]);
      }
    }
    return bands;
  }

  private static void swap(long[] upper, long[] lower, int distance, long mask) {
    for (int i = 0; i < upper.length; i++) {
      long first = upper[i];
      long second = lower[i];
      long difference = ((first >>> distance) ^ second) & mask;
      upper[i] = first ^ (difference << distance);
      lower[i] = second ^ difference;
    }
  }

  /** Writes column {@code first} of every block, from squares of this side. */
  private static void spread(long[] words, int first, int side, long[] columns) {
    int shift = first & -side;
    long mask = Bits.mask(side);
    int count = (columns.length - first + 63) / 64;
    for (int i = 0; i < count; i++) {
      columns[first + 64 * i] = (words[i] >>> shift) & mask;
    }
  }
}
