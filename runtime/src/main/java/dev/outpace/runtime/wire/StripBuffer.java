package dev.outpace.runtime.wire;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;
import dev.outpace.coding.matrix.ShortRows;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Packs one strip after another into the same array. A strip outlives many collections of a small
 * young generation, so a new array for each would fill the old one. For one thread at a time.
 */
public final class StripBuffer {
  private byte[] bytes = {};

  /** As {@link #entries}, but with 16 bits an entry where {@link Strips} allows it. */
  public ByteString shortestEntries(Matrix strip) {
    int length = Math.toIntExact(Strips.leastBytes(strip.arithmetic(), strip.rows(), strip.cols()));
    if (length < strip.arithmetic().byteSize(strip.rows(), strip.cols())) {
      bytes = bytes.length < length ? new byte[length] : bytes;
      if (ShortRows.write((PrimeMatrix) strip, bytes)) {
        return UnsafeByteOperations.unsafeWrap(bytes, 0, length);
      }
    }
    return entries(strip);
  }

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
