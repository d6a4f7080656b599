package dev.outpace.client;

import dev.outpace.coding.BadInputException;
import java.io.IOException;

/** A matrix that is in memory already, an array a row. */
final class ArrayRows implements MatrixSource {
  private final double[][] rows;

  ArrayRows(double[][] rows) {
    this.rows = rows;
    for (int row = 0; row < rows.length; row++) {
      if (rows[row].length != cols()) {
        throw new BadInputException(
            "Row %d of W has %d values, but the first has %d; make them equally long."
                .formatted(row + 1, rows[row].length, cols()));
      }
    }
  }

  @Override
  public int rows() {
    return rows.length;
  }

  @Override
  public int cols() {
    return rows.length == 0 ? 0 : rows[0].length;
  }

  @Override
  public void read(RowVisitor visitor) throws IOException {
    int row = 0;
    while (row < rows.length && visitor.visit(row, rows[row])) {
      row++;
    }
  }
}
