package dev.outpace.coding.code.lt;

import dev.outpace.coding.matrix.PrimeMatrix;
import java.util.Arrays;

/**
 * Sums of rows over GF(p), a strip of columns at a time. The strip stays in the cache, and each of
 * its rows is an array of its own, which lets the JIT compiler vectorise the additions.
 */
final class ResidueStrips {
  private static final int P = PrimeMatrix.MODULUS;
  private static final int STRIP_RESIDUES = 1 << 22;
  private static final int MIN_WIDTH = 64;
  private static final int MAX_WIDTH = 1024;

  final int[][] rows;
  final int width;

  /** A zero strip for matrices of this shape. */
  ResidueStrips(int rows, int cols) {
    int most = Math.max(MIN_WIDTH, Math.min(MAX_WIDTH, STRIP_RESIDUES / rows));
    this.width = (cols - 1) / ((cols - 1) / most + 1) + 1;
    this.rows = new int[rows][width];
  }

  /** Whether copying into strips is worth it, for sums with this many terms in all. */
  static boolean pay(int rows, int cols, long terms) {
    return cols >= MIN_WIDTH && terms >= 3L * rows;
  }

  /** Writes to each row of {@code coded} the sum of the source rows that its symbol lists. */
  void encode(PrimeMatrix coded, PrimeMatrix source, Adjacency neighbours, int[] symbols) {
    int cols = source.cols();
    int[] sum = new int[width];
    for (int left = 0; left < cols; left += width) {
      int count = Math.min(width, cols - left);
      for (int row = 0; row < source.rows(); row++) {
        System.arraycopy(source.values(), row * cols + left, rows[row], 0, count);
      }
      for (int row = 0; row < symbols.length; row++) {
        int symbol = symbols[row];
        sum(neighbours.items, neighbours.starts[symbol], neighbours.starts[symbol + 1], sum);
        System.arraycopy(sum, 0, coded.values(), row * cols + left, count);
      }
    }
  }

  /** Sets {@code sum} to the sum of the rows {@code items[from]} up to {@code items[to]}. */
  void sum(int[] items, int from, int to, int[] sum) {
    System.arraycopy(rows[items[from]], 0, sum, 0, width);
    for (int at = from + 1; at < to; at++) {
      add(sum, rows[items[at]]);
    }
  }

  /** Makes the strip zero, but for a one in each column, at the rows listed from {@code first}. */
  void setUnits(int[] unitRows, int first) {
    for (int[] row : rows) {
      Arrays.fill(row, 0);
    }
    for (int col = 0; col < Math.min(width, unitRows.length - first); col++) {
      rows[unitRows[first + col]][col] = 1;
    }
  }

  static void subtract(int[] target, int[] term) {
    for (int i = 0; i < target.length; i++) {
      int value = target[i] - term[i];
      target[i] = value + ((value >> 31) & P);
    }
  }

  private static void add(int[] sum, int[] term) {
    for (int i = 0; i < sum.length; i++) {
      int value = sum[i] + term[i] - P;
      sum[i] = value + ((value >> 31) & P);
    }
  }
}
