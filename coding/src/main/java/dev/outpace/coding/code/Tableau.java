package dev.outpace.coding.code;

import dev.outpace.coding.matrix.BitMatrix;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Gauss-Jordan elimination in place on a dense system y = A z with at least as many equations as
 * unknowns. Each step exchanges one y for one z, so at the end the pivot rows give z in terms of y.
 */
abstract class Tableau {
  /**
   * A square, invertible part of a tall matrix.
   *
   * @param rows which rows, preferring early ones
   * @param inverse the inverse of those rows in that order
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Solution(int[] rows, Matrix inverse) {}

  /** Returns null if the columns are dependent. The matrix may be overwritten. */
  static @Nullable Solution invert(Matrix system) {
    Tableau tableau =
        system instanceof BitMatrix bits ? new Binary(bits) : new Prime((PrimeMatrix) system);
    int[] pivots = new int[system.cols()];
    boolean[] used = new boolean[system.rows()];
    for (int col = 0; col < pivots.length; col++) {
      int row = 0;
      while (row < used.length && (used[row] || tableau.isZero(row, col))) {
        row++;
      }
      if (row == used.length) {
        return null;
      }
      used[row] = true;
      pivots[col] = row;
      tableau.exchange(row, col);
    }
    Matrix inverse = system.arithmetic().zeros(pivots.length, pivots.length);
    for (int i = 0; i < pivots.length; i++) {
      tableau.copyRow(inverse, i, pivots[i]);
    }
    return new Solution(pivots, inverse);
  }

  abstract boolean isZero(int row, int col);

  abstract void exchange(int pivot, int col);

  abstract void copyRow(Matrix target, int to, int from);

  /** Holds each column of words as an array, so that the JIT vectorises a step down the rows. */
  private static final class Binary extends Tableau {
    private final long[][] panels;
    private final long[] masks;

    Binary(BitMatrix system) {
      panels = new long[system.stride()][system.rows()];
      masks = new long[system.rows()];
      for (int word = 0; word < panels.length; word++) {
        for (int row = 0; row < masks.length; row++) {
          panels[word][row] = system.words()[row * panels.length + word];
        }
      }
    }

    @Override
    boolean isZero(int row, int col) {
      return (panels[col >>> 6][row] >>> col & 1) == 0;
    }

    @Override
    void exchange(int pivot, int col) {
      long[] own = panels[col >>> 6];
      spread(masks, own, col & 63);
      masks[pivot] = 0;
      for (long[] panel : panels) {
        addWhere(panel, masks, panel == own ? panel[pivot] ^ 1L << col : panel[pivot]);
      }
    }

    private static void spread(long[] masks, long[] panel, int bit) {
      for (int row = 0; row < masks.length; row++) {
        masks[row] = panel[row] << (63 - bit) >> 63;
      }
    }

    private static void addWhere(long[] panel, long[] masks, long word) {
      for (int row = 0; row < panel.length; row++) {
        panel[row] ^= masks[row] & word;
      }
    }

    @Override
    void copyRow(Matrix target, int to, int from) {
      for (int word = 0; word < panels.length; word++) {
        ((BitMatrix) target).words()[to * panels.length + word] = panels[word][from];
      }
    }
  }

  private static final class Prime extends Tableau {
    private static final PrimeField FIELD = PrimeField.INSTANCE;

    private final PrimeMatrix system;

    Prime(PrimeMatrix system) {
      this.system = system;
    }

    @Override
    boolean isZero(int row, int col) {
      return system.get(row, col) == 0;
    }

    @Override
    void exchange(int pivot, int col) {
      int[] values = system.values();
      int cols = system.cols();
      int reciprocal = FIELD.inverse(system.get(pivot, col));
      int[] solved = new int[cols];
      for (int i = 0; i < cols; i++) {
        solved[i] = FIELD.subtract(0, FIELD.multiply(system.get(pivot, i), reciprocal));
      }
      solved[col] = reciprocal;
      for (int row = 0; row < system.rows(); row++) {
        long factor = system.get(row, col);
        if (factor != 0) {
          system.set(row, col, 0);
          for (int i = 0, at = row * cols; i < cols; i++, at++) {
            values[at] = PrimeField.reduce(values[at] + factor * solved[i]);
          }
        }
      }
      System.arraycopy(solved, 0, values, pivot * cols, cols);
    }

    @Override
    void copyRow(Matrix target, int to, int from) {
      target.copyRows(to, system, from, 1);
    }
  }
}
