package dev.outpace.coding.matrix;

import java.nio.ByteBuffer;

/** A matrix that is read a piece at a time, and so need not be in the heap. */
public interface RowSource {
  /** Bytes that may be too many for one buffer, such as those of a file. */
  interface Bytes {
    /** A buffer whose remaining bytes are these. It is read before the same thread asks again. */
    ByteBuffer slice(long offset, int length);
  }

  Arithmetic arithmetic();

  int rows();

  int cols();

  /**
   * Overwrites {@code count} rows of {@code into}, from {@code intoRow}, with a piece of this
   * matrix. The piece starts at ({@code row}, {@code col}), and is as wide as {@code into}.
   */
  void read(int row, int count, int col, Matrix into, int intoRow);

  /** As {@link #read}, but rows past the last one count as zero. */
  default void readPadded(int row, int count, int col, Matrix into, int intoRow) {
    int present = Math.max(0, Math.min(count, rows() - row));
    if (present > 0) {
      read(row, present, col, into, intoRow);
    }
    into.clearRows(intoRow + present, count - present);
  }

  /** A matrix is its own source. */
  static RowSource of(Matrix matrix) {
    return matrix;
  }

  /** Reads the layout of {@link Matrix#toBytes}, whose entries it trusts to be in the field. */
  static RowSource of(Arithmetic arithmetic, int rows, int cols, Bytes bytes) {
    return new PackedRows(arithmetic, rows, cols, bytes);
  }
}
