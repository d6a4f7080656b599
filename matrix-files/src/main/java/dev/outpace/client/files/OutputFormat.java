package dev.outpace.client.files;

import dev.outpace.client.MatrixSource;
import dev.outpace.client.files.matrixmarket.MatrixMarketWriter;
import dev.outpace.client.files.numpy.NpyWriter;
import dev.outpace.client.files.table.TableWriter;
import dev.outpace.coding.BadInputException;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;

/** The formats that can be written, each named by its file extension. */
enum OutputFormat {
  NPY,
  MTX,
  CSV,
  TSV;

  static OutputFormat of(Path path) {
    for (OutputFormat format : values()) {
      if (path.toString().toUpperCase(Locale.ROOT).endsWith("." + format.name())) {
        return format;
      }
    }
    throw new BadInputException(
        "The name "
            + path
            + " does not say which format to write; end it in .npy, .mtx, .csv or .tsv.");
  }

  void write(OutputStream out, MatrixSource matrix, ValueType type, boolean vector)
      throws IOException {
    Writer text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.US_ASCII));
    switch (this) {
      case NPY -> NpyWriter.write(out, matrix, vector, type.element(), type::put);
      case MTX -> MatrixMarketWriter.write(text, matrix, type == ValueType.FLOAT64, type::text);
      case CSV -> TableWriter.write(text, matrix, ',', type::text);
      case TSV -> TableWriter.write(text, matrix, '\t', type::text);
    }
    text.flush();
  }
}
