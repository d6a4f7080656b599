package dev.outpace.coding.code.inactivation;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;

/**
 * A few columns of a tall matrix, laid out for quick sums of its rows. A wide matrix goes through
 * it a strip at a time, so memory stays linear in the rows. For one thread.
 */
interface Strip {
  /** A zero strip for a matrix of this shape, whose rows are to be combined as in {@code sums}. */
  static Strip of(Arithmetic arithmetic, int rows, int cols, SparseRows sums) {
    return arithmetic == Arithmetic.BINARY
        ? new BitStrip(rows, cols)
        : ResidueStrip.of(rows, cols, sums);
  }

  int width();

  /** Makes the first {@code count} rows those of the identity matrix, from column {@code left}. */
  void setIdentity(int count, int left);

  /** Sets a row to minus the combination of other rows that one row of {@code sums} lists. */
  void setNegatedSum(int target, SparseRows sums, int row);

  /** Copies a row into a matrix, from column {@code left} to where either of them ends. */
  void copyTo(int row, Matrix target, int targetRow, int left);
}
