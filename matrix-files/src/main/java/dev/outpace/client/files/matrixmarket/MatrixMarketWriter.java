package dev.outpace.client.files.matrixmarket;

import dev.outpace.client.MatrixSource;
import java.io.IOException;
import java.io.Writer;
import java.util.function.DoubleFunction;

/** Writes Matrix Market's array form. */
public final class MatrixMarketWriter {
  /** The format lists values by column; this many are gathered in one pass over the rows. */
  private static final int BAND_VALUES = 4 << 20;

  private MatrixMarketWriter() {}

  public static void write(
      Writer out, MatrixSource matrix, boolean real, DoubleFunction<String> text)
      throws IOException {
    int rows = matrix.rows();
    String field = real ? "real" : "integer";
    out.write(
        "%%MatrixMarket matrix array " + field + " general\n" + rows + " " + matrix.cols() + "\n");
    int step = Math.max(1, BAND_VALUES / Math.max(1, rows));
    for (int next = 0; next < matrix.cols(); next += step) {
      int first = next;
      int width = Math.min(step, matrix.cols() - first);
      double[] band = new double[width * rows];
      matrix.read(
          (row, values) -> {
            for (int i = 0; i < width; i++) {
              band[i * rows + row] = values[first + i];
            }
            return true;
          });
      for (double value : band) {
        out.write(text.apply(value));
        out.write('\n');
      }
    }
  }
}
