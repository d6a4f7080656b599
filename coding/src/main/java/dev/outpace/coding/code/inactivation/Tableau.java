package dev.outpace.coding.code.inactivation;

import dev.outpace.coding.field.PrimeField;
import dev.outpace.coding.matrix.BitMatrix;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Gauss-Jordan elimination in place on a dense system y = A z. Each step exchanges one y for one z,
 * so at the end the pivot rows give z in terms of y.
 */
abstract class Tableau {
  private static final int NARROW_BITS = 512;
  private static final int NARROW_RESIDUES = 16;

  private static final int NO_PIVOT = -1;

  /**
   * What elimination found.
   *
   * @param rows independent rows, as many as the rank, preferring early ones
   * @param inverse the inverse of those rows in that order; null if the columns are dependent
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Solution(int[] rows, @Nullable Matrix inverse) {}

  /** Overwrites the matrix. */
  static Solution invert(Matrix system) {
    int[] pivots =
        Arrays.stream(exchangeAll(system, new boolean[system.rows()]))
            .filter(row -> row != NO_PIVOT)
            .toArray();
    if (pivots.length < system.cols()) {
      return new Solution(pivots, null);
    }
    Matrix inverse = system.arithmetic().zeros(pivots.length, pivots.length);
    for (int i = 0; i < pivots.length; i++) {
      inverse.copyRows(i, system, pivots[i], 1);
    }
    return new Solution(pivots, inverse);
  }

  /**
   * Exchanges every column that does not depend on earlier ones, and returns each column's pivot
   * row. A wide system is done in halves, which turns most of the work into matrix products.
   */
  private static int[] exchangeAll(Matrix system, boolean[] used) {
    int cols = system.cols();
    if (cols <= (system instanceof BitMatrix ? NARROW_BITS : NARROW_RESIDUES)) {
      return exchangeEach(system, used);
    }
    int half = cols / 2;
    Matrix left = system.columnRange(0, half);
    Matrix right = system.columnRange(half, cols);
    int[] first = exchangeAndCarry(left, right, used);
    int[] second = exchangeAndCarry(right, left, used);
    system.copyColumns(0, left, 0, half);
    system.copyColumns(half, right, 0, cols - half);
    int[] pivots = Arrays.copyOf(first, cols);
    System.arraycopy(second, 0, pivots, half, second.length);
    return pivots;
  }

  /** Exchanges the columns of one half, and brings the other half up to date. */
  private static int[] exchangeAndCarry(Matrix half, Matrix other, boolean[] used) {
    int[] pivots = exchangeAll(half, used);
    Matrix negated = other.arithmetic().zeros(pivots.length, other.cols());
    for (int i = 0; i < pivots.length; i++) {
      if (pivots[i] != NO_PIVOT) {
        negated.subtractRow(i, other, pivots[i]);
        other.addRow(pivots[i], negated, i);
      }
    }
    other.add(half.times(negated));
    return pivots;
  }

  private static int[] exchangeEach(Matrix system, boolean[] used) {
    Tableau tableau =
        system instanceof BitMatrix bits ? new Binary(bits) : new Prime((PrimeMatrix) system);
    int[] pivots = new int[system.cols()];
    for (int col = 0; col < pivots.length; col++) {
      int row = 0;
      while (row < used.length && (used[row] || tableau.isZero(row, col))) {
        row++;
      }
      if (row == used.length) {
        pivots[col] = NO_PIVOT;
        continue;
      }
      used[row] = true;
      pivots[col] = row;
      tableau.exchange(row, col);
    }
    tableau.writeBack();
    return pivots;
  }

  abstract boolean isZero(int row, int col);

  abstract void exchange(int pivot, int col);

  /** Leaves the result in the matrix that the tableau was made from. */
  void writeBack() {}

  /** Holds each column of words as an array, so that the JIT vectorises a step down the rows. */
  private static final class Binary extends Tableau {
    private final long[] words;
    private final long[][] panels;
    private final long[] masks;

    Binary(BitMatrix system) {
      words = system.words();
      panels = new long[system.stride()][system.rows()];
      masks = new long[system.rows()];
      for (int word = 0; word < panels.length; word++) {
        for (int row = 0; row < masks.length; row++) {
          panels[word][row] = words[row * panels.length + word];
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

    /** Copies one bit of each row across a word, so that the row operation needs no branch. */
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
    void writeBack() {
      for (int word = 0; word < panels.length; word++) {
        for (int row = 0; row < masks.length; row++) {
          words[row * panels.length + word] = panels[word][row];
        }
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
  }
}
