package dev.outpace.coding.matrix;

import static dev.outpace.coding.matrix.PrimeMatrix.MODULUS;
import static dev.outpace.coding.matrix.PrimeMatrix.residue;
import static dev.outpace.coding.matrix.PrimeMatrix.signed;

import java.util.Arrays;

/** Products of row-major matrices over GF(p), in plain Java. */
final class PrimeProducts {
  /** Terms of at most 2^15 · 2^30 each, of which a double holds this many exactly. */
  private static final int DEPTH = 256;

  private static final int WIDTH = 512;

  /** Below this many rows or columns, converting to doubles costs more than it saves. */
  private static final int SMALL = 32;

  private PrimeProducts() {}

  /**
   * Works in doubles, because the JIT compiler turns loops over whole double arrays into SIMD code
   * by itself. Each left entry is cut into two limbs, which keeps every sum exact. Where the right
   * entries have 16 bits, as those of a quantised W do, it can stay whole.
   */
  static PrimeMatrix times(PrimeMatrix left, PrimeMatrix right) {
    if (right.cols < SMALL) {
      return timesTransposed(left, (PrimeMatrix) right.transpose());
    }
    PrimeMatrix result = new PrimeMatrix(left.rows, right.cols);
    int widest = Math.min(WIDTH, right.cols);
    double[][] tile = new double[Math.min(DEPTH, (left.cols + 3) & ~3)][widest];
    double[] lowLimbs = new double[tile.length];
    double[] highLimbs = new double[tile.length];
    double[] low = new double[widest];
    double[] high = new double[widest];
    for (int col = 0; col < right.cols; col += WIDTH) {
      int width = Math.min(WIDTH, right.cols - col);
      for (int first = 0; first < left.cols; first += DEPTH) {
        int depth = Math.min(DEPTH, left.cols - first);
        boolean small = true;
        for (int i = 0; i < depth; i++) {
          small &= convert(right.values(), (first + i) * right.cols + col, tile[i], width);
        }
        Arrays.fill(high, 0);
        for (int row = 0; row < left.rows; row++) {
          cut(left.values(), row * left.cols + first, depth, small, lowLimbs, highLimbs);
          sumRows(tile, lowLimbs, depth, low, width);
          if (!small) {
            sumRows(tile, highLimbs, depth, high, width);
          }
          accumulate(low, high, result.values(), row * right.cols + col, width);
        }
      }
    }
    return result;
  }

  static PrimeMatrix timesTransposed(PrimeMatrix left, PrimeMatrix right) {
    PrimeMatrix result = new PrimeMatrix(left.rows, right.rows);
    int cols = left.cols;
    for (int i = 0; i < left.rows; i++) {
      for (int j = 0; j < right.rows; j++) {
        result.set(i, j, dot(left.values(), i * cols, right.values(), j * cols, cols));
      }
    }
    return result;
  }

  /** The signed lower 16 bits of a number. */
  static int lowLimb(int value) {
    return (short) value;
  }

  /** What remains above {@link #lowLimb}, in units of 2^16. */
  static int highLimb(int value) {
    return (value - lowLimb(value)) >> 16;
  }

  /** Returns whether all the entries have 16 bits. */
  private static boolean convert(int[] residues, int at, double[] row, int width) {
    int biased = 0;
    for (int i = 0; i < width; i++) {
      int value = signed(residues[at + i]);
      row[i] = value;
      biased |= value - Short.MIN_VALUE;
    }
    return biased >>> Short.SIZE == 0;
  }

  private static void cut(
      int[] residues, int at, int depth, boolean whole, double[] low, double[] high) {
    for (int i = 0; i < low.length; i++) {
      int value = i < depth ? signed(residues[at + i]) : 0;
      low[i] = whole ? value : lowLimb(value);
      high[i] = highLimb(value);
    }
  }

  private static void sumRows(
      double[][] tile, double[] factors, int depth, double[] sums, int width) {
    Arrays.fill(sums, 0);
    for (int i = 0; i < depth; i += 4) {
      addFourRows(tile, factors, i, sums, width);
    }
  }

  private static void addFourRows(
      double[][] tile, double[] factors, int at, double[] sums, int width) {
    double[] first = tile[at];
    double[] second = tile[at + 1];
    double[] third = tile[at + 2];
    double[] fourth = tile[at + 3];
    double a = factors[at];
    double b = factors[at + 1];
    double c = factors[at + 2];
    double d = factors[at + 3];
    for (int i = 0; i < width; i++) {
      sums[i] += (a * first[i] + b * second[i]) + (c * third[i] + d * fourth[i]);
    }
  }

  private static void accumulate(double[] low, double[] high, int[] residues, int at, int width) {
    for (int i = 0; i < width; i++) {
      long upper = (long) high[i];
      long folded = (upper & MODULUS) + (upper >> 31);
      residues[at + i] = residue(residues[at + i] + (long) low[i] + (folded << 16));
    }
  }

  private static int dot(int[] x, int xAt, int[] y, int yAt, int length) {
    long sum = 0;
    int i = 0;
    for (; i < length - 3; i += 4) {
      // Four products fit in 64 unsigned bits.
      long four =
          (long) x[xAt + i] * y[yAt + i]
              + (long) x[xAt + i + 1] * y[yAt + i + 1]
              + (long) x[xAt + i + 2] * y[yAt + i + 2]
              + (long) x[xAt + i + 3] * y[yAt + i + 3];
      sum += (four & MODULUS) + (four >>> 31);
    }
    for (; i < length; i++) {
      sum += residue((long) x[xAt + i] * y[yAt + i]);
    }
    return residue(sum);
  }
}
