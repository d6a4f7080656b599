package dev.outpace.client.files.input;

import java.io.IOException;

/** Receives the non-zero entries of every row in turn, also of a row that has none. */
@FunctionalInterface
public interface SparseRowVisitor {
  /**
   * Takes one row. The arrays may be longer than {@code count}, and are reused for the next row.
   *
   * @param cols the columns of the entries, counted from 0 and strictly ascending
   */
  void visit(int row, int[] cols, double[] values, int count) throws IOException;
}
