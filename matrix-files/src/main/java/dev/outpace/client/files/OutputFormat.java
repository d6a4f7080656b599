package dev.outpace.client.files;

import dev.outpace.client.MatrixSource;
import dev.outpace.coding.BadInputException;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;

/** The formats that can be written, each named by its file extension. */
enum OutputFormat {
  NPY,
  MTX,
  CSV,
  TSV;

  /** Matrix Market lists values by column; this many are gathered in one pass over the rows. */
  private static final int BAND_VALUES = 4 << 20;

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
    if (this == NPY) {
      npy(out, matrix, type, vector);
      return;
    }
    Writer text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.US_ASCII));
    if (this == MTX) {
      matrixMarket(text, matrix, type);
    } else {
      table(text, matrix, type, this == CSV ? ',' : '\t');
    }
    text.flush();
  }

  private static void npy(OutputStream out, MatrixSource matrix, ValueType type, boolean vector)
      throws IOException {
    String descr =
        switch (type) {
          case BIT -> "|u1";
          case INT64 -> "<i8";
          case FLOAT64 -> "<f8";
        };
    String shape =
        vector ? (long) matrix.rows() * matrix.cols() + "," : matrix.rows() + ", " + matrix.cols();
    String header =
        "{'descr': '" + descr + "', 'fortran_order': False, 'shape': (" + shape + "), }";
    // Ten bytes come before the header, and the values start on a multiple of 64.
    header += " ".repeat(Math.floorMod(-(10 + header.length() + 1), 64)) + "\n";
    out.write(NpyReader.MAGIC.getBytes(StandardCharsets.ISO_8859_1));
    out.write(new byte[] {1, 0, (byte) header.length(), 0});
    out.write(header.getBytes(StandardCharsets.US_ASCII));
    ByteBuffer bytes =
        ByteBuffer.allocate(matrix.cols() * (type == ValueType.BIT ? 1 : 8))
            .order(ByteOrder.LITTLE_ENDIAN);
    matrix.read(
        (row, values) -> {
          bytes.clear();
          for (double value : values) {
            switch (type) {
              case BIT -> bytes.put((byte) type.whole(value));
              case INT64 -> bytes.putLong(type.whole(value));
              case FLOAT64 -> bytes.putDouble(value);
            }
          }
          out.write(bytes.array());
          return true;
        });
  }

  private static void matrixMarket(Writer out, MatrixSource matrix, ValueType type)
      throws IOException {
    int rows = matrix.rows();
    String field = type == ValueType.FLOAT64 ? "real" : "integer";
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
        out.write(type.text(value));
        out.write('\n');
      }
    }
  }

  private static void table(Writer out, MatrixSource matrix, ValueType type, char delimiter)
      throws IOException {
    matrix.read(
        (row, values) -> {
          for (int col = 0; col < values.length; col++) {
            out.write(type.text(values[col]));
            out.write(col + 1 < values.length ? delimiter : '\n');
          }
          return true;
        });
  }
}
