package dev.outpace.client.files.table;

import dev.outpace.client.MatrixSource;
import java.io.IOException;
import java.io.Writer;
import java.util.function.DoubleFunction;

/** Writes a row a line, without a header. */
public final class TableWriter {
  private TableWriter() {}

  public static void write(
      Writer out, MatrixSource matrix, char delimiter, DoubleFunction<String> text)
      throws IOException {
    matrix.read(
        (row, values) -> {
          for (int col = 0; col < values.length; col++) {
            out.write(text.apply(values[col]));
            out.write(col + 1 < values.length ? delimiter : '\n');
          }
          return true;
        });
  }
}
