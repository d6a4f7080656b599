package dev.outpace.client.files.numpy;

import dev.outpace.client.MatrixSource;
import dev.outpace.client.files.dense.ElementType;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.function.ObjDoubleConsumer;

/** Writes version 1 of {@code .npy}, little-endian and in C order. */
public final class NpyWriter {
  private NpyWriter() {}

  /**
   * Writes a matrix, or with {@code vector} a 1-D array of its values.
   *
   * @param put appends one value in the given type
   */
  public static void write(
      OutputStream out,
      MatrixSource matrix,
      boolean vector,
      ElementType type,
      ObjDoubleConsumer<ByteBuffer> put)
      throws IOException {
    String descr = (type.bytes == 1 ? "|" : "<") + type.numpyCode;
    String shape =
        vector ? (long) matrix.rows() * matrix.cols() + "," : matrix.rows() + ", " + matrix.cols();
    String header =
        "{'descr': '" + descr + "', 'fortran_order': False, 'shape': (" + shape + "), }";
    // Ten bytes come before the header, and the values start on a multiple of 64.
    header += " ".repeat(Math.floorMod(-(10 + header.length() + 1), 64)) + "\n";
    out.write(NpyHeader.MAGIC.getBytes(StandardCharsets.ISO_8859_1));
    out.write(new byte[] {1, 0, (byte) header.length(), 0});
    out.write(header.getBytes(StandardCharsets.US_ASCII));
    ByteBuffer bytes =
        ByteBuffer.allocate(matrix.cols() * type.bytes).order(ByteOrder.LITTLE_ENDIAN);
    matrix.read(
        (row, values) -> {
          bytes.clear();
          for (double value : values) {
            put.accept(bytes, value);
          }
          out.write(bytes.array());
          return true;
        });
  }
}
