package dev.outpace.client.files.matlab;

import dev.outpace.client.files.dense.DenseArray;
import dev.outpace.client.files.dense.ElementType;
import dev.outpace.client.files.dense.ValueStream;
import dev.outpace.client.files.input.Content;
import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.input.Rows;
import dev.outpace.client.files.input.Shape;
import dev.outpace.client.files.input.Variables;
import dev.outpace.client.files.sparse.CompressedLines;
import dev.outpace.client.files.sparse.Entries;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;
import us.hebi.matlab.mat.format.Mat5Type;
import us.hebi.matlab.mat.types.MatlabType;

/**
 * A real array of a MAT-file. A dense one has one element, with its values by columns. A sparse one
 * has three: the row of each value, the start of each column, and the values.
 *
 * @param from where those elements start, counted from the start of the storage
 * @param to where they end
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Mat5Matrix(
    VariableLocation storage,
    long from,
    long to,
    ByteOrder order,
    MatlabType type,
    boolean logical,
    long[] sizes)
    implements Variables.Opener {

  @Override
  public Content open(Input variable) throws IOException {
    Shape shape = Variables.shape(variable, sizes);
    Input input = storage.unpack(variable);
    Element first = Element.at(input, storage.start() + from, order);
    // Octave gives a sparse logical matrix the class of a dense one; only its elements tell.
    boolean sparse = type == MatlabType.Sparse || (logical && first.next() < storage.start() + to);
    String kind = logical ? "logical" : sparse ? "double" : type.toString();
    return sparse
        ? new Content(
            input, shape, "MATLAB, sparse " + kind, List.of(), sparse(input, shape, first))
        : new Content(input, shape, "MATLAB, " + kind, List.of(), dense(input, shape, first));
  }

  private Rows dense(Input input, Shape shape, Element values) {
    ElementType stored = values.valueType(input);
    if (values.bytes() != shape.values() * stored.bytes) {
      throw Mat5Index.damaged(input);
    }
    return new DenseArray(input, values.offset(), shape, stored, order, true);
  }

  private Rows sparse(Input input, Shape shape, Element rows) throws IOException {
    Element columns = Element.at(input, rows.next(), order);
    Entries entries = new Entries(input, shape, logical ? Entries.Sum.LOGICAL : Entries.Sum.REAL);

    try (ValueStream places = rows.values(input, order);
        ValueStream starts = columns.values(input, order);
        ValueStream values = values(input, columns, places.length)) {
      if (starts.length != shape.cols() + 1L) {
        throw Mat5Index.damaged(input);
      }
      CompressedLines.read(shape, false, starts, places, values, entries);
    }
    entries.finish();
    return entries;
  }

  /** How many entries there are, which is where the last column ends. */
  private long entries(Input input, Element columns) throws IOException {
    long end = 0;
    try (ValueStream starts = columns.values(input, order)) {
      while (starts.hasNext()) {
        end = starts.nextWithin(end, Integer.MAX_VALUE);
      }
    }
    return end;
  }

  /** The values that follow the starts of the columns; null if a logical matrix lists none. */
  private @Nullable ValueStream values(Input input, Element columns, long places)
      throws IOException {
    if (!logical) {
      return Element.at(input, columns.next(), order).values(input, order);
    }
    if (columns.next() >= storage.start() + to) {
      return null;
    }
    Element values = Element.ofAnyLength(input, columns.next(), order);
    // MATLAB writes a byte for each entry of a logical matrix, but tags them as doubles.
    boolean bytes =
        values.type() == Mat5Type.Double
            && (values.bytes() == places
                || values.bytes() < entries(input, columns) * Double.BYTES);
    return bytes
        ? new ValueStream(input, values.offset(), values.bytes(), ElementType.BOOL, order)
        : values.values(input, order);
  }
}
