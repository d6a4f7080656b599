package dev.outpace.coordinator.storage;

import dev.outpace.coding.matrix.RowSource;
import dev.outpace.runtime.store.RecordFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A file's bytes for an encoder, which may ask for millions of short pieces from all over it. A
 * system call for each would take most of the time, so short pieces come from a mapping of the
 * file, which is no part of the heap. For one thread, which is never interrupted.
 */
final class ScatteredReads implements RowSource.Bytes, AutoCloseable {
  private static final int LONGEST_MAPPED = 4 << 10;

  /** A buffer holds under 2 GiB, so the file is mapped in windows. They overlap by one piece. */
  private static final long WINDOW_BYTES = 1 << 30;

  private final RecordFile file;
  private final RowSource.Bytes longPieces;
  private final @Nullable ByteBuffer[] windows;

  ScatteredReads(RecordFile file) {
    this.file = file;
    this.longPieces = SourceRows.buffered(file);
    this.windows = new ByteBuffer[(int) (file.bytes() / WINDOW_BYTES) + 1];
  }

  @Override
  public ByteBuffer slice(long offset, int length) {
    return length > LONGEST_MAPPED
        ? longPieces.slice(offset, length)
        : window((int) (offset / WINDOW_BYTES)).slice((int) (offset % WINDOW_BYTES), length);
  }

  private ByteBuffer window(int number) {
    ByteBuffer window = windows[number];
    if (window == null) {
      long start = number * WINDOW_BYTES;
      try {
        window = file.map(start, Math.min(WINDOW_BYTES + LONGEST_MAPPED, file.bytes() - start));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      windows[number] = window;
    }
    return window;
  }

  /** No piece may be used after this. */
  @Override
  public void close() {
    Arrays.stream(windows).filter(Objects::nonNull).forEach(ScatteredReads::unmap);
    Arrays.fill(windows, null);
  }

  /**
   * Left to the collector, a mapping could stay for days, and keep the disk space of a model that
   * has been dropped. Java 17 has no public way to end one.
   */
  private static void unmap(ByteBuffer window) {
    try {
      Class<?> unsafe = Class.forName("sun.misc.Unsafe");
      Field instance = unsafe.getDeclaredField("theUnsafe");
      instance.setAccessible(true);
      unsafe.getMethod("invokeCleaner", ByteBuffer.class).invoke(instance.get(null), window);
    } catch (ReflectiveOperationException | RuntimeException refused) {
      // The collector will do it, then.
    }
  }
}
