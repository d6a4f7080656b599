package dev.outpace.coding.matrix;

import java.util.Objects;
import java.util.random.RandomGenerator;

/**
 * A mutable, dense, row-major matrix over one {@link Arithmetic}. Both operands of an operation
 * have the same arithmetic. Equality is by value. Many threads may read one that nobody writes.
 */
public abstract sealed class Matrix implements RowSource permits BitMatrix, PrimeMatrix {
  final int rows;
  final int cols;

  Matrix(int rows, int cols) {
    if (rows < 0 || cols < 0) {
      throw new IllegalArgumentException("no matrix is " + rows + " x " + cols);
    }
    this.rows = rows;
    this.cols = cols;
  }

  @Override
  public final int rows() {
    return rows;
  }

  @Override
  public final int cols() {
    return cols;
  }

  /** The entry, from 0 to the field's order less one. */
  public abstract int get(int row, int col);

  public abstract void set(int row, int col, int value);

  /** Overwrites {@code count} rows from {@code to} with rows of an equally wide matrix. */
  public abstract void copyRows(int to, Matrix source, int from, int count);

  /** Sets {@code count} rows from {@code first} to zero. */
  public abstract void clearRows(int first, int count);

  @Override
  public final void read(int row, int count, int col, Matrix into, int intoRow) {
    Objects.checkFromIndexSize(col, into.cols, cols);
    if (into.cols == cols) {
      into.copyRows(intoRow, this, row, count);
    } else {
      into.copyRows(
          intoRow, rowRange(row, row + count).columnRange(col, col + into.cols), 0, count);
    }
  }

  /** Overwrites {@code count} columns from {@code to} with those of another, as tall, matrix. */
  public final void copyColumns(int to, Matrix source, int from, int count) {
    requireFit(rows == source.rows, source);
    Objects.checkFromIndexSize(to, count, cols);
    Objects.checkFromIndexSize(from, count, source.cols);
    copyCheckedColumns(to, source, from, count);
  }

  /** Adds row {@code from} of an equally wide matrix to row {@code to}. */
  public abstract void addRow(int to, Matrix source, int from);

  public abstract void subtractRow(int to, Matrix source, int from);

  /** Adds a matrix of the same shape. */
  public final void add(Matrix other) {
    requireFit(rows == other.rows && cols == other.cols, other);
    addChecked(other);
  }

  /** A copy of the rows from {@code from} up to but not including {@code to}. */
  public final Matrix rowRange(int from, int to) {
    Matrix range = arithmetic().zeros(to - from, cols);
    range.copyRows(0, this, from, to - from);
    return range;
  }

  /** A copy of the columns from {@code from} up to but not including {@code to}. */
  public final Matrix columnRange(int from, int to) {
    Matrix range = arithmetic().zeros(rows, to - from);
    range.copyColumns(0, this, from, to - from);
    return range;
  }

  public abstract Matrix transpose();

  /** A copy with the same entries in row-major order and another shape. */
  public final Matrix reshape(int newRows, int newCols) {
    if ((long) newRows * newCols != (long) rows * cols) {
      throw new IllegalArgumentException(this + " cannot become " + newRows + " x " + newCols);
    }
    return reshapeChecked(newRows, newCols);
  }

  /** The product of this matrix and {@code right}. */
  public final Matrix times(Matrix right) {
    requireFit(cols == right.rows, right);
    return timesChecked(right);
  }

  /** Entry (i, j) is the dot product of row i of this matrix and row j of {@code right}. */
  public final Matrix timesTransposed(Matrix right) {
    requireFit(cols == right.cols, right);
    return timesTransposedChecked(right);
  }

  /**
   * The entries in row-major order without padding between rows: bits from the least significant up
   * for GF(2), little-endian 32-bit residues for GF(p). Stored files depend on this layout.
   */
  public abstract byte[] toBytes();

  @Override
  public final String toString() {
    return "a " + rows + " x " + cols + " " + arithmetic() + " matrix";
  }

  abstract void fill(RandomGenerator random);

  abstract void copyCheckedColumns(int to, Matrix source, int from, int count);

  abstract void addChecked(Matrix other);

  abstract Matrix reshapeChecked(int newRows, int newCols);

  abstract Matrix timesChecked(Matrix right);

  abstract Matrix timesTransposedChecked(Matrix right);

  private void requireFit(boolean fits, Matrix other) {
    if (!fits) {
      throw new IllegalArgumentException(this + " does not fit " + other);
    }
  }
}
