package dev.outpace.client.files.input;

import java.io.IOException;
import java.io.InputStream;

/** A stream over content that is read by position, so that skipping costs no system call. */
abstract class PositionalStream extends InputStream {
  private long position;

  /** Reads some bytes, or returns -1 at the end. */
  abstract int readAt(long position, byte[] into, int offset, int length) throws IOException;

  @Override
  public final int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public final int read(byte[] into, int offset, int length) throws IOException {
    int count = length == 0 ? 0 : readAt(position, into, offset, length);
    position += Math.max(0, count);
    return count;
  }

  @Override
  public final long skip(long count) {
    position += count;
    return count;
  }
}
