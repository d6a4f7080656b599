package dev.outpace.client.files.input;

import dev.outpace.coding.BadInputException;
import dev.outpace.runtime.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A temporary file without a name. The system frees it when it is collected or the process ends,
 * however that happens.
 */
public final class Scratch implements Bytes {
  /** Ends an endless pipe, or an archive that unpacks without bound. */
  private static final long LARGEST_COPY = 8 * Limits.MODEL_BYTES;

  private final RandomAccessFile file;
  private long size;

  public Scratch() throws IOException {
    Path path = Files.createTempFile("outpace", ".scratch");
    try {
      file = new RandomAccessFile(path.toFile(), "rw");
    } finally {
      if (!path.toFile().delete()) {
        path.toFile().deleteOnExit();
      }
    }
  }

  public static Scratch copyOf(String name, InputStream in) throws IOException {
    Scratch copy = new Scratch();
    byte[] buffer = new byte[1 << 16];
    try {
      for (int count; (count = in.read(buffer)) >= 0; ) {
        if (copy.size() + count > LARGEST_COPY) {
          throw new BadInputException(
              name + " gives more than " + (LARGEST_COPY >> 30) + " GiB; split the matrix.");
        }
        copy.append(buffer, count);
      }
    } catch (IOException | RuntimeException e) {
      copy.file.close();
      throw e;
    }
    return copy;
  }

  public synchronized void append(byte[] bytes, int length) throws IOException {
    file.seek(size);
    file.write(bytes, 0, length);
    size += length;
  }

  @Override
  public synchronized long size() {
    return size;
  }

  @Override
  public InputStream open() {
    return new PositionalStream() {
      @Override
      int readAt(long position, byte[] into, int offset, int length) throws IOException {
        synchronized (Scratch.this) {
          file.seek(position);
          return file.read(into, offset, length);
        }
      }
    };
  }
}
