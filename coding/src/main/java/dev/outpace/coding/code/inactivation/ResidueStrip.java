package dev.outpace.coding.code.inactivation;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;
import java.util.Arrays;

/**
 * A strip over GF(p). Each of its rows is an array of its own, because the JIT compiler turns a
 * loop into SIMD code only if all its arrays have the same index.
 */
abstract sealed class ResidueStrip implements Strip {
  private static final int MIN_ROW_BYTES = 256;
  private static final int MAX_WIDTH = 1024;
  private static final int STRIP_BYTES = 1 << 24;
  private static final int P = PrimeMatrix.MODULUS;

  final int width;

  private ResidueStrip(int rows, int cols, int entryBytes) {
    int most = Math.min(MAX_WIDTH, Math.max(MIN_ROW_BYTES, STRIP_BYTES / rows) / entryBytes);
    // Equal strips, so that the last is not mostly padding.
    this.width = (cols - 1) / ((cols - 1) / most + 1) + 1;
  }

  static ResidueStrip of(int rows, int cols, SparseRows sums) {
    return sums.weights() == null ? new Unweighted(rows, cols) : new Weighted(rows, cols);
  }

  /** A bound on the memory of a strip. */
  static long bytes(long rows, long cols) {
    long most = Math.max(STRIP_BYTES, rows * MIN_ROW_BYTES);
    return Math.min(most, rows * cols * Double.BYTES) + 24 * rows;
  }

  @Override
  public final int width() {
    return width;
  }

  @Override
  public final void copyTo(int row, Matrix target, int targetRow, int left) {
    int count = Math.min(width, target.cols() - left);
    store(row, ((PrimeMatrix) target).values(), targetRow * target.cols() + left, count);
  }

  /** Fills a row with {@code count} residues, and zeros after them. */
  abstract void load(int row, int[] residues, int from, int count);

  abstract void store(int row, int[] residues, int to, int count);

  /** Sets a row to the combination of other rows that one row of {@code sums} lists. */
  abstract void setSum(int target, SparseRows sums, int row);

  /** For sums whose entries are all 1, which need no multiplication. */
  private static final class Unweighted extends ResidueStrip {
    private final int[][] rows;

    Unweighted(int rows, int cols) {
      super(rows, cols, Integer.BYTES);
      this.rows = new int[rows][width];
    }

    @Override
    public void setIdentity(int count, int left) {
      for (int row = 0; row < count; row++) {
        Arrays.fill(rows[row], 0);
        if (row >= left && row - left < width) {
          rows[row][row - left] = 1;
        }
      }
    }

    @Override
    void load(int row, int[] residues, int from, int count) {
      System.arraycopy(residues, from, rows[row], 0, count);
      Arrays.fill(rows[row], count, width, 0);
    }

    @Override
    void store(int row, int[] residues, int to, int count) {
      System.arraycopy(rows[row], 0, residues, to, count);
    }

    @Override
    void setSum(int target, SparseRows sums, int row) {
      Adjacency lists = sums.lists();
      Arrays.fill(rows[target], 0);
      for (int at = lists.starts[row]; at < lists.starts[row + 1]; at++) {
        add(rows[target], rows[lists.items[at]]);
      }
    }

    @Override
    public void setNegatedSum(int target, SparseRows sums, int row) {
      Adjacency lists = sums.lists();
      Arrays.fill(rows[target], 0);
      for (int at = lists.starts[row]; at < lists.starts[row + 1]; at++) {
        subtract(rows[target], rows[lists.items[at]]);
      }
    }

    /** The shift makes a mask of the sign, so p is added to a negative value without a branch. */
    private static void subtract(int[] sum, int[] term) {
      for (int i = 0; i < sum.length; i++) {
        int value = sum[i] - term[i];
        sum[i] = value + ((value >> 31) & P);
      }
    }

    private static void add(int[] sum, int[] term) {
      for (int i = 0; i < sum.length; i++) {
        int value = sum[i] + term[i] - P;
        sum[i] = value + ((value >> 31) & P);
      }
    }
  }

  /**
   * For any entries. It computes in doubles, whose products the JIT compiler vectorises on every
   * processor. A residue is held as the number nearest to zero, about 2^30 at most, and an entry is
   * cut into two limbs of at most 2^15. So each product, and a sum of many, is exact.
   */
  private static final class Weighted extends ResidueStrip {
    /** This many products of 2^45 stay under the 2^53 up to which a double is exact. */
    private static final int EXACT_TERMS = 128;

    private final double[][] rows;
    private final double[] high;

    Weighted(int rows, int cols) {
      super(rows, cols, Double.BYTES);
      this.rows = new double[rows][width];
      this.high = new double[width];
    }

    @Override
    public void setIdentity(int count, int left) {
      for (int row = 0; row < count; row++) {
        Arrays.fill(rows[row], 0);
        if (row >= left && row - left < width) {
          rows[row][row - left] = 1;
        }
      }
    }

    @Override
    void load(int row, int[] residues, int from, int count) {
      for (int i = 0; i < count; i++) {
        rows[row][i] = PrimeMatrix.signed(residues[from + i]);
      }
      Arrays.fill(rows[row], count, width, 0);
    }

    @Override
    void store(int row, int[] residues, int to, int count) {
      for (int i = 0; i < count; i++) {
        int value = (int) rows[row][i];
        residues[to + i] = value + ((value >> 31) & P);
      }
    }

    @Override
    void setSum(int target, SparseRows sums, int row) {
      combine(rows[target], sums, row, 1);
    }

    @Override
    public void setNegatedSum(int target, SparseRows sums, int row) {
      combine(rows[target], sums, row, -1);
    }

    private void combine(double[] sum, SparseRows sums, int row, int sign) {
      int[] items = sums.lists().items;
      int end = sums.lists().starts[row + 1];
      Arrays.fill(sum, 0);
      for (int from = sums.lists().starts[row]; from < end; from += EXACT_TERMS) {
        int to = Math.min(end, from + EXACT_TERMS);
        // Two terms a pass halve the loads and stores of the sums. An odd last one pairs with zero.
        for (int at = from; at < to; at += 2) {
          int next = Math.min(at + 1, to - 1);
          int first = sign * PrimeMatrix.signed(sums.weight(at));
          int second = next == at ? 0 : sign * PrimeMatrix.signed(sums.weight(next));
          double[] a = rows[items[at]];
          double[] b = rows[items[next]];
          addTwo(sum, a, lowLimb(first), b, lowLimb(second));
          addTwo(high, a, highLimb(first), b, highLimb(second));
        }
        carry(sum, high);
        reduce(sum);
        Arrays.fill(high, 0);
      }
    }

    private static int lowLimb(int value) {
      return (short) value;
    }

    private static int highLimb(int value) {
      return (value - lowLimb(value)) >> 16;
    }

    private static void addTwo(double[] sum, double[] a, double x, double[] b, double y) {
      for (int i = 0; i < sum.length; i++) {
        sum[i] += a[i] * x + b[i] * y;
      }
    }

    private static void carry(double[] low, double[] high) {
      for (int i = 0; i < low.length; i++) {
        low[i] += (high[i] - Math.rint(high[i] * (1.0 / P)) * P) * 0x1p16;
      }
    }

    private static void reduce(double[] values) {
      for (int i = 0; i < values.length; i++) {
        values[i] -= Math.rint(values[i] * (1.0 / P)) * P;
      }
    }
  }
}
