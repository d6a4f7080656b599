package dev.outpace.coordinator.storage;

import java.nio.ByteBuffer;

/** A buffer for one read after another, which grows to the longest. For one thread at a time. */
final class ReusedBuffer {
  private byte[] bytes = {};

  /** The array, which has at least this many bytes. */
  byte[] array(int length) {
    bytes = bytes.length < length ? new byte[length] : bytes;
    return bytes;
  }

  ByteBuffer of(int length) {
    return ByteBuffer.wrap(array(length), 0, length);
  }
}
