package dev.outpace.runtime.wire;

import com.google.protobuf.UnsafeByteOperations;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.v1.Packed;

/** Matrices on the wire. */
public final class Matrices {
  private Matrices() {}

  public static Packed pack(Matrix matrix) {
    return Packed.newBuilder()
        .setRows(matrix.rows())
        .setCols(matrix.cols())
        .setEntries(UnsafeByteOperations.unsafeWrap(matrix.toBytes()))
        .build();
  }

  /**
   * Reads a matrix that another process sent.
   *
   * @throws IllegalArgumentException if the message is not a matrix over this arithmetic
   */
  public static Matrix unpack(Packed packed, Arithmetic arithmetic) {
    return arithmetic.fromBytes(
        packed.getRows(), packed.getCols(), packed.getEntries().asReadOnlyByteBufferList());
  }
}
