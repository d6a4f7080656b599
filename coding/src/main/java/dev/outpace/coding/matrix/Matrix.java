package dev.outpace.coding.matrix;

/**
 * A mutable, dense, row-major matrix over one {@link Arithmetic}. Both operands of an operation
 * have the same arithmetic. Equality is by value. Many threads may read one that nobody writes.
 */
public abstract sealed class Matrix permits BitMatrix, PrimeMatrix {
  final int rows;
  final int cols;

  Matrix(int rows, int cols) {
    this.rows = rows;
    this.cols = cols;
  }

  public abstract Arithmetic arithmetic();

  public final int rows() {
    return rows;
  }

  public final int cols() {
    return cols;
  }

  /** The entry, from 0 to the field's order less one. */
  public abstract int get(int row, int col);

  public abstract void set(int row, int col, int value);

  /** Overwrites {@code count} rows from {@code to} with rows of an equally wide matrix. */
  public abstract void copyRows(int to, Matrix source, int from, int count);

  /** Overwrites {@code count} columns from {@code to} with columns of an equally tall matrix. */
  public void copyColumns(int to, Matrix source, int from, int count) {
    for (int row = 0; row < rows; row++) {
      for (int i = 0; i < count; i++) {
        set(row, to + i, source.get(row, from + i));
      }
    }
  }

  /** Adds row {@code from} of an equally wide matrix to row {@code to}. */
  public abstract void addRow(int to, Matrix source, int from);

  public abstract void subtractRow(int to, Matrix source, int from);

  /** Adds a matrix of the same shape. */
  public final void add(Matrix other) {
    for (int row = 0; row < rows; row++) {
      addRow(row, other, row);
    }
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

  public Matrix transpose() {
    Matrix result = arithmetic().zeros(cols, rows);
    for (int row = 0; row < rows; row++) {
      for (int col = 0; col < cols; col++) {
        result.set(col, row, get(row, col));
      }
    }
    return result;
  }

  /** A copy with the same entries in row-major order and another shape. */
  public Matrix reshape(int newRows, int newCols) {
    return arithmetic().fromBytes(newRows, newCols, java.nio.ByteBuffer.wrap(toBytes()));
  }

  /** The product of this matrix and {@code right}. */
  public Matrix times(Matrix right) {
    return timesTransposed(right.transpose());
  }

  /** Entry (i, j) is the dot product of row i of this matrix and row j of {@code right}. */
  public abstract Matrix timesTransposed(Matrix right);

  /**
   * The entries in row-major order without padding between rows: bits from the least significant up
   * for GF(2), little-endian 32-bit residues for GF(p). Stored files depend on this layout.
   */
  public abstract byte[] toBytes();
}
