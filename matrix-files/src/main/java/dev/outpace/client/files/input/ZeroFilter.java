package dev.outpace.client.files.input;

import dev.outpace.client.MatrixSource.RowVisitor;
import java.io.IOException;

/** Passes on the non-zero entries of dense rows. */
final class ZeroFilter implements RowVisitor {
  private final SparseRowVisitor visitor;
  private int[] cols = new int[0];
  private double[] nonZeros = new double[0];

  ZeroFilter(SparseRowVisitor visitor) {
    this.visitor = visitor;
  }

  @Override
  public boolean visit(int row, double[] values) throws IOException {
    if (cols.length < values.length) {
      cols = new int[values.length];
      nonZeros = new double[values.length];
    }
    int count = 0;
    for (int col = 0; col < values.length; col++) {
      if (values[col] != 0) {
        cols[count] = col;
        nonZeros[count++] = values[col];
      }
    }
    visitor.visit(row, cols, nonZeros, count);
    return true;
  }
}
