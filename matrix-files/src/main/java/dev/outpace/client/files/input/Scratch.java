package dev.outpace.client.files.input;

import dev.outpace.coding.BadInputException;
import dev.outpace.runtime.Limits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A temporary file without a name, or memory while there is little to keep. The system frees the
 * file when it is collected or the process ends, however that happens.
 */
public final class Scratch implements Bytes {
  /** Ends an endless pipe, or an archive that unpacks without bound. */
  private static final long LARGEST_COPY = 8 * Limits.MODEL_BYTES;

  private static final int MOST_IN_MEMORY = 1 << 16;

  private byte[] memory = new byte[0];
  private @Nullable RandomAccessFile file;
  private long size;

  private static RandomAccessFile createFile() throws IOException {
    Path path = Files.createTempFile("outpace", ".scratch");
    try {
      return new RandomAccessFile(path.toFile(), "rw");
    } finally {
      if (!path.toFile().delete()) {
        path.toFile().deleteOnExit();
      }
    }
  }

  public static Scratch copyOf(String name, InputStream in) throws IOException {
    Scratch copy = new Scratch();
    byte[] buffer = new byte[1 << 10];
    try {
      for (int count; (count = in.read(buffer)) >= 0; ) {
        if (copy.size() + count > LARGEST_COPY) {
          throw new BadInputException(
              name + " gives more than " + (LARGEST_COPY >> 30) + " GiB; split the matrix.");
        }
        copy.append(buffer, count);
        if (count == buffer.length && count < MOST_IN_MEMORY) {
          buffer = new byte[MOST_IN_MEMORY];
        }
      }
    } catch (IOException | RuntimeException e) {
      if (copy.file != null) {
        copy.file.close();
      }
      throw e;
    }
    return copy;
  }

  public synchronized void append(byte[] bytes, int length) throws IOException {
    if (size + length <= MOST_IN_MEMORY) {
      memory = Arrays.copyOf(memory, (int) size + length);
      System.arraycopy(bytes, 0, memory, (int) size, length);
    } else {
      if (file == null) {
        file = createFile();
        file.write(memory);
      }
      file.seek(size);
      file.write(bytes, 0, length);
    }
    size += length;
  }

  @Override
  public synchronized long size() {
    return size;
  }

  @Override
  public synchronized InputStream open() {
    RandomAccessFile spilled = file;
    if (spilled == null) {
      return new ByteArrayInputStream(memory);
    }
    return new PositionalStream() {
      @Override
      int readAt(long position, byte[] into, int offset, int length) throws IOException {
        synchronized (Scratch.this) {
          spilled.seek(position);
          return spilled.read(into, offset, length);
        }
      }
    };
  }
}
