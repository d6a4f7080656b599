package dev.outpace.client.files.numpy;

import dev.outpace.client.files.dense.DenseArray;
import dev.outpace.client.files.dense.ElementType;
import dev.outpace.client.files.input.Content;
import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.input.Shape;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Reads NumPy's {@code .npy}, versions 1 to 3. */
public final class NpyReader {
  private NpyReader() {}

  /** Whether a file's first bytes, as Latin-1 text, are those of this format. */
  public static boolean recognizes(String head) {
    return head.startsWith(NpyHeader.MAGIC);
  }

  public static Content open(Input input) throws IOException {
    NpyHeader header = NpyHeader.of(input);
    ElementType type = header.type();
    boolean fortran = header.fortranOrder();
    Shape shape = Shape.of(input, header.sizes());
    DenseArray array = new DenseArray(input, header.end, shape, type, header.order(), fortran);
    long extra = input.bytes.size() - header.end - array.byteSize();
    if (extra > 0) {
      refuseSecondArray(input, input.bytes.size() - extra);
      input.notice("skipped " + extra + " bytes after the array");
    }
    boolean big = header.order().equals(ByteOrder.BIG_ENDIAN);
    String format =
        "NumPy, " + type.label() + (big ? ", big-endian" : "") + (fortran ? ", Fortran order" : "");
    return new Content(input, shape, format, List.of(), array);
  }

  /** Saving twice to one open file, or appending to a gzip file, leaves two arrays in a row. */
  private static void refuseSecondArray(Input input, long offset) throws IOException {
    try (InputStream in = input.bytes.openAt(offset)) {
      byte[] start = in.readNBytes(NpyHeader.MAGIC.length());
      if (recognizes(new String(start, StandardCharsets.ISO_8859_1))) {
        throw input.refuse(
            "holds several arrays, one after another; join them, or save them with numpy.savez");
      }
    }
  }
}
