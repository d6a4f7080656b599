package dev.outpace.coding.matrix;

/**
 * An edge node's coded rows, in a kernel's own layout. One thread fills it; after that, any number
 * may multiply with it.
 */
public abstract sealed class Shard permits BitShard, PrimeShard, RowShard {
  private final Arithmetic arithmetic;
  private final int rows;
  private final int cols;
  private int filled;

  Shard(Arithmetic arithmetic, int rows, int cols) {
    this.arithmetic = arithmetic;
    this.rows = rows;
    this.cols = cols;
  }

  public final Arithmetic arithmetic() {
    return arithmetic;
  }

  public final int rows() {
    return rows;
  }

  public final int cols() {
    return cols;
  }

  /** Ranges of rows that start and end on multiples of this waste no work. */
  public abstract int panelRows();

  /** Stores the next rows. Strips may have any height, and come in order. */
  public final void put(int firstRow, Matrix strip) {
    requireWidth(strip);
    if (firstRow != filled || strip.rows > rows - filled) {
      throw new IllegalArgumentException(
          strip + " at row " + firstRow + " does not follow " + filled + " of " + rows + " rows");
    }
    store(firstRow, strip);
    filled += strip.rows;
  }

  /**
   * Prepares a batch.
   *
   * @param x one row for each user; it must not change while the multiplication is in use
   */
  public final Multiplication begin(Matrix x) {
    requireWidth(x);
    if (filled < rows) {
      throw new IllegalStateException("the shard has only " + filled + " of " + rows + " rows");
    }
    return prepare(x);
  }

  abstract void store(int firstRow, Matrix strip);

  abstract Multiplication prepare(Matrix x);

  private void requireWidth(Matrix matrix) {
    if (matrix.arithmetic() != arithmetic || matrix.cols != cols) {
      throw new IllegalArgumentException(
          matrix + " does not fit a " + arithmetic + " shard of " + cols + " columns");
    }
  }
}
