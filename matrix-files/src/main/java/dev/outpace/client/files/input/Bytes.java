package dev.outpace.client.files.input;

import java.io.IOException;
import java.io.InputStream;

/** Content that can be read any number of times. */
public interface Bytes {
  long size();

  /** A new, unbuffered stream from the first byte. */
  InputStream open() throws IOException;

  /** The same content in a form whose streams skip at no cost. */
  default Bytes seekable() throws IOException {
    return this;
  }

  /** The first bytes, or all if there are fewer. */
  default byte[] head(int count) throws IOException {
    try (InputStream in = open()) {
      return in.readNBytes(count);
    }
  }
}
