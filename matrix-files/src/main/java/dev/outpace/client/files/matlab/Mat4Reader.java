package dev.outpace.client.files.matlab;

import dev.outpace.client.files.dense.DenseArray;
import dev.outpace.client.files.dense.ElementType;
import dev.outpace.client.files.dense.ValueStream;
import dev.outpace.client.files.input.Content;
import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.input.Rows;
import dev.outpace.client.files.input.Shape;
import dev.outpace.client.files.input.Variables;
import dev.outpace.client.files.sparse.Entries;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;

/**
 * Reads a MAT-file of version 4. Each variable is five integers, a name, and values by columns. The
 * first integer's decimal digits give the byte order, the type of value and the kind of array.
 */
public final class Mat4Reader {
  private static final int HEADER_BYTES = 5 * Integer.BYTES;
  private static final int LONGEST_NAME = 200;
  private static final int TEXT = 1;
  private static final int SPARSE = 2;
  private static final List<ElementType> TYPES =
      List.of(
          ElementType.FLOAT64,
          ElementType.FLOAT32,
          ElementType.INT32,
          ElementType.INT16,
          ElementType.UINT16,
          ElementType.UINT8);

  private final ByteOrder order;
  private final ElementType type;
  private final int kind;
  private final int rows;
  private final int cols;
  private final boolean complex;
  private final String name;

  /** The byte of the file at which the values start. */
  private final long offset;

  private Mat4Reader(ByteBuffer header, long at) {
    order = header.order();
    type = TYPES.get(header.getInt(0) % 1000 / 10);
    kind = header.getInt(0) % 10;
    rows = header.getInt(4);
    cols = header.getInt(8);
    complex = header.getInt(12) == 1;
    byte[] label = new byte[header.getInt(16)];
    header.get(HEADER_BYTES, label);
    name = Mat5Index.text(label);
    offset = at + HEADER_BYTES + label.length;
  }

  /** The variable that these bytes start, if they are a valid header. The format has no mark. */
  private static Optional<Mat4Reader> parse(byte[] head, long at) {
    if (head.length <= HEADER_BYTES) {
      return Optional.empty();
    }
    ByteBuffer header = ByteBuffer.wrap(head);
    boolean big = header.getInt(0) / 1000 == 1;
    header.order(big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    int code = header.getInt(0) - (big ? 1000 : 0);
    int nameBytes = header.getInt(16);
    boolean valid =
        code >= 0
            && code / 10 < TYPES.size()
            && code % 10 <= SPARSE
            && (header.getInt(4) | header.getInt(8)) >= 0
            && header.getInt(12) >>> 1 == 0
            && nameBytes > 1
            && nameBytes <= Math.min(LONGEST_NAME, head.length - HEADER_BYTES)
            && head[HEADER_BYTES + nameBytes - 1] == 0;
    return valid ? Optional.of(new Mat4Reader(header, at)) : Optional.empty();
  }

  /** Whether a file's first bytes, as Latin-1 text, are those of this format. */
  public static boolean recognizes(String head) {
    return parse(head.getBytes(StandardCharsets.ISO_8859_1), 0).isPresent();
  }

  public static Content open(Input input) throws IOException {
    Variables variables = new Variables(input);
    for (long at = 0; at < input.bytes.size(); ) {
      Mat4Reader next;
      try (InputStream in = input.bytes.openAt(at)) {
        next =
            parse(in.readNBytes(HEADER_BYTES + LONGEST_NAME), at)
                .orElseThrow(() -> Mat5Index.damaged(input));
      }
      long values = (long) next.rows * next.cols * (next.complex ? 2 : 1);
      if (values > (input.bytes.size() - next.offset) / next.type.bytes) {
        throw Mat5Index.damaged(input);
      }
      at = next.offset + values * next.type.bytes;
      next.addTo(variables);
    }
    return variables.open();
  }

  private void addTo(Variables variables) {
    if (kind == TEXT) {
      variables.addNotData(name, "text");
    } else if (complex || (kind == SPARSE && cols == 4)) {
      variables.addComplex(name);
    } else {
      variables.add(name, kind == SPARSE ? this::sparse : this::dense);
    }
  }

  private Content dense(Input input) {
    Shape shape = Variables.shape(input, rows, cols);
    Rows values = new DenseArray(input, offset, shape, type, order, true);
    return new Content(input, shape, "MATLAB 4, " + type.label(), List.of(), values);
  }

  /** A table of row, column and value, counted from 1, whose last line gives the shape. */
  private Content sparse(Input input) throws IOException {
    if (cols != 3 || rows < 1) {
      throw Mat5Index.damaged(input);
    }
    Shape shape = Variables.shape(input, last(input, 0), last(input, 1));
    Entries entries = new Entries(input, shape, Entries.Sum.REAL);
    try (ValueStream row = column(input, 0, 0);
        ValueStream col = column(input, 1, 0);
        ValueStream value = column(input, 2, 0)) {
      for (int i = 1; i < rows; i++) {
        entries.add(
            (int) row.nextWithin(1, shape.rows()) - 1,
            (int) col.nextWithin(1, shape.cols()) - 1,
            value.next());
      }
    }
    entries.finish();
    return new Content(input, shape, "MATLAB 4, sparse", List.of(), entries);
  }

  private long last(Input input, int column) throws IOException {
    try (ValueStream size = column(input, column, rows - 1)) {
      return size.nextWithin(0, Integer.MAX_VALUE);
    }
  }

  private ValueStream column(Input input, int column, int firstRow) throws IOException {
    long start = offset + ((long) column * rows + firstRow) * type.bytes;
    return new ValueStream(input, start, rows - firstRow, type, order);
  }
}
