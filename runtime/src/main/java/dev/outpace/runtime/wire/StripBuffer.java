package dev.outpace.runtime.wire;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Packs one strip after another into the same array. A strip outlives many collections of a small
 * young generation, so a new array for each would fill the old one. For one thread at a time.
 */
public final class StripBuffer {
  private byte[] bytes = {};

  /** As {@link Matrix#toBytes}, but good only until the next call. */
  public ByteString entries(Matrix strip) {
    if (!(strip instanceof PrimeMatrix residues)) {
      return UnsafeByteOperations.unsafeWrap(strip.toBytes());
    }
    int length = Math.toIntExact(strip.arithmetic().byteSize(strip.rows(), strip.cols()));
    bytes = bytes.length < length ? new byte[length] : bytes;
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().put(residues.values());
    return UnsafeByteOperations.unsafeWrap(bytes, 0, length);
  }
}
