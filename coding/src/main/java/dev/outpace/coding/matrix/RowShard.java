package dev.outpace.coding.matrix;

import java.util.Objects;

/** A shard with too few rows to fill a panel, kept as an ordinary matrix. */
final class RowShard extends Shard {
  private final Matrix matrix;

  RowShard(Matrix matrix) {
    super(matrix.arithmetic(), matrix.rows, matrix.cols);
    this.matrix = matrix;
  }

  @Override
  public int panelRows() {
    return Math.max(1, rows());
  }

  @Override
  void store(int firstRow, Matrix strip) {
    matrix.copyRows(firstRow, strip, 0, strip.rows);
  }

  @Override
  Multiplication prepare(Matrix x) {
    return (from, to, goOn) -> {
      Objects.checkFromToIndex(from, to, rows());
      return x.timesTransposed(to - from == rows() ? matrix : matrix.rowRange(from, to));
    };
  }
}
