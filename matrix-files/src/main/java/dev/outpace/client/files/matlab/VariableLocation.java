package dev.outpace.client.files.matlab;

import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.input.Scratch;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.InflaterInputStream;

/**
 * Where a variable lies in a MAT-file.
 *
 * @param offset the byte of the file at which its array starts, or its zlib stream
 */
record VariableLocation(long offset, boolean compressed) {
  /** A stream from the array's first byte. */
  InputStream open(Input file) throws IOException {
    InputStream in = file.bytes.openAt(offset);
    return compressed ? new InflaterInputStream(in) : in;
  }

  /** The file itself, or the variable unpacked, which verifies its checksum. */
  Input unpack(Input file) throws IOException {
    if (!compressed) {
      return file;
    }
    try (InputStream in = open(file)) {
      return file.with(Scratch.copyOf(file.name, in));
    }
  }

  /** The byte at which the array starts in what {@link #unpack} returns. */
  long start() {
    return compressed ? 0 : offset;
  }
}
