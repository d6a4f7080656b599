package dev.outpace.client.files.input;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;

/** Content that can be read any number of times. */
public interface Bytes {
  long size();

  /** A new, unbuffered stream from the first byte. */
  InputStream open() throws IOException;

  /** A new, buffered stream from this byte on. */
  default InputStream openAt(long offset) throws IOException {
    InputStream in = open();
    try {
      in.skipNBytes(offset);
    } catch (IOException e) {
      in.close();
      throw e;
    }
    return new BufferedInputStream(in, bufferSize());
  }

  /** The size of a buffer to read it through; a small file gets a small one. */
  default int bufferSize() {
    return (int) Math.max(64, Math.min(1 << 16, size()));
  }

  /** The same content in a form whose streams skip at no cost. */
  default Bytes seekable() throws IOException {
    return this;
  }

  /** The first bytes, or all if there are fewer. */
  default byte[] head(int count) throws IOException {
    try (InputStream in = open()) {
      return in.readNBytes((int) Math.min(count, size()));
    }
  }
}
