package dev.outpace.client.files.numpy;

import dev.outpace.client.files.dense.ElementType;
import dev.outpace.client.files.dense.ValueStream;
import dev.outpace.client.files.input.Content;
import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.input.Shape;
import dev.outpace.client.files.sparse.CompressedLines;
import dev.outpace.client.files.sparse.Entries;
import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * Reads what {@code scipy.sparse.save_npz} writes: an archive with the arrays {@code format},
 * {@code shape} and {@code data}, and others that give each value's position.
 */
final class SparseNpzReader {
  /** Longer than the name of any format, even at four bytes a letter. */
  private static final int FORMAT_BYTES = 64;

  private final Input input;
  private final NpzArchive archive;
  private final Shape shape;
  private final ValueStream data;
  private final Entries entries;

  private SparseNpzReader(Input input, NpzArchive archive, Shape shape, ValueStream data) {
    this.input = input;
    this.archive = archive;
    this.shape = shape;
    this.data = data;
    Entries.Sum sum =
        data.type == ElementType.BOOL
            ? Entries.Sum.LOGICAL
            : data.type.isWhole() ? Entries.Sum.WHOLE : Entries.Sum.REAL;
    this.entries = new Entries(input, shape, sum);
  }

  static boolean recognizes(NpzArchive archive) {
    return archive.arrays().containsAll(List.of("format", "shape", "data"));
  }

  static Content open(Input input, NpzArchive archive) throws IOException {
    String format = format(archive.array("format"));
    if (!List.of("csr", "csc", "coo").contains(format)) {
      throw input.refuse(
          "is a SciPy sparse matrix in the format %s; convert it with .tocsr() and save it again",
          Input.quote(format));
    }
    Shape shape = shape(input, archive);
    try (ValueStream data = stream(archive.array("data"))) {
      SparseNpzReader reader = new SparseNpzReader(input, archive, shape, data);
      if (format.equals("coo")) {
        reader.readCoordinates();
      } else {
        reader.readCompressed(format.equals("csr"));
      }
      reader.entries.finish();
      String described = "SciPy sparse, " + format + ", " + data.type.label();
      return new Content(input, shape, described, List.of(), reader.entries);
    }
  }

  /** A string of bytes, or from SciPy before 1.0 one of UTF-32; dropping zeros reads both. */
  private static String format(Input array) throws IOException {
    int start = NpyHeader.of(array).end;
    String head = new String(array.bytes.head(start + FORMAT_BYTES), StandardCharsets.ISO_8859_1);
    return head.substring(start).replace("\0", "");
  }

  private static Shape shape(Input input, NpzArchive archive) throws IOException {
    try (ValueStream sizes = stream(archive.array("shape"))) {
      if (sizes.length != 2) {
        throw input.refuse("holds a %d-D sparse array; reshape it to a matrix", sizes.length);
      }
      return Shape.of(
          input, sizes.nextWithin(0, Long.MAX_VALUE), sizes.nextWithin(0, Long.MAX_VALUE));
    }
  }

  /** Value i is at (row[i], col[i]). */
  private void readCoordinates() throws IOException {
    try (ValueStream rows = values("row", data.length);
        ValueStream cols = values("col", data.length)) {
      while (data.hasNext()) {
        entries.add(index(rows, shape.rows()), index(cols, shape.cols()), data.next());
      }
    }
  }

  private void readCompressed(boolean byRows) throws IOException {
    try (ValueStream starts = values("indptr", (byRows ? shape.rows() : shape.cols()) + 1L);
        ValueStream places = values("indices", data.length)) {
      CompressedLines.read(shape, byRows, starts, places, data, entries);
      // SciPy ignores values past the last line. They are read for the archive's checksums.
      while (data.hasNext()) {
        data.next();
        places.next();
      }
    }
  }

  private static int index(ValueStream indices, int size) throws IOException {
    return (int) indices.nextWithin(0, size - 1L);
  }

  private ValueStream values(String name, long length) throws IOException {
    if (!archive.arrays().contains(name)) {
      throw damaged("it lacks the array '" + name + "'");
    }
    ValueStream values = stream(archive.array(name));
    if (values.length != length) {
      values.close();
      throw damaged("'" + name + "' has " + values.length + " values, not " + length);
    }
    if (!values.type.isWhole()) {
      values.close();
      throw damaged("'" + name + "' holds " + values.type.label() + " where integers belong");
    }
    return values;
  }

  private static ValueStream stream(Input array) throws IOException {
    NpyHeader header = NpyHeader.of(array);
    ElementType type = header.type();
    long[] sizes = header.sizes();
    if (sizes.length != 1) {
      throw array.refuse("is not a 1-D array; save the matrix again");
    }
    if (array.bytes.size() - header.end != sizes[0] * type.bytes) {
      throw array.refuse("does not hold the %d values that it claims; save it again", sizes[0]);
    }
    return new ValueStream(array, header.end, sizes[0], type, header.order());
  }

  private BadInputException damaged(String cause) {
    return input.refuse(
        "is a damaged SciPy sparse archive (%s); save it again with scipy.sparse.save_npz", cause);
  }
}
