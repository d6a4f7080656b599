package dev.outpace.coordinator.inference;

import com.google.protobuf.ByteString;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.elements.NumberType;
import dev.outpace.v1.DenseRows;
import java.nio.ByteBuffer;
import java.util.function.ObjIntConsumer;

/** A client's {@link DenseRows}, whose bytes have been found to fit their type and shape. */
record NumberRows(NumberType type, int rows, int cols, ByteString values) {
  /** {@code name} is what an error calls the message. */
  static NumberRows of(DenseRows message, String name) {
    DenseRows.Type named = message.getType();
    if (named == DenseRows.Type.TYPE_UNSPECIFIED || named == DenseRows.Type.UNRECOGNIZED) {
      throw new BadInputException(
          "%s has the element type %d; give one of those in inference.proto."
              .formatted(name, message.getTypeValue()));
    }
    NumberType type = NumberType.valueOf(named.name());
    int rows = message.getRows();
    int cols = message.getCols();
    if (rows < 1 || cols < 1) {
      throw new BadInputException(
          "%s is %d x %d; give it at least one row and one column.".formatted(name, rows, cols));
    }
    int size = message.getValues().size();
    if (size % rows != 0 || size / rows != type.rowBytes(cols)) {
      throw new BadInputException(
          "%s has %d bytes, which are not %d rows of %d values of %s; send %d bytes for each row."
              .formatted(name, size, rows, cols, type, type.rowBytes(cols)));
    }
    return new NumberRows(type, rows, cols, message.getValues());
  }

  /** The bytes of one row. */
  ByteBuffer row(int index) {
    int bytes = values.size() / rows;
    return values.substring(index * bytes, (index + 1) * bytes).asReadOnlyByteBuffer();
  }

  /** Hands over each row with its index. The array is reused. */
  void forEach(ObjIntConsumer<double[]> visitor) {
    ByteBuffer bytes = values.asReadOnlyByteBuffer();
    double[] row = new double[cols];
    for (int index = 0; index < rows; index++) {
      type.read(bytes, row);
      visitor.accept(row, index);
    }
  }

  /** Some of the bytes, under the type and shape of the whole. */
  DenseRows piece(int from, int to) {
    return DenseRows.newBuilder()
        .setType(DenseRows.Type.valueOf(type.name()))
        .setRows(rows)
        .setCols(cols)
        .setValues(values.substring(from, to))
        .build();
  }
}
