package dev.outpace.coordinator.storage;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.RowSource;
import dev.outpace.runtime.store.RecordFile;
import dev.outpace.runtime.store.RecordPlace;
import dev.outpace.runtime.wire.Strips;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;

/**
 * W, read from where it lies in a model's file. Reading tests no checksum, so the file should have
 * been written or verified lately. For one thread at a time.
 */
final class SourceRows implements RowSource {
  private final ModelIndex index;
  private final StoredShape shape;
  private final Bytes file;

  SourceRows(ModelIndex index, Bytes file) {
    this.index = index;
    this.shape = StoredShape.of(index.manifest().getSpec());
    this.file = file;
  }

  /** Reads a file through one buffer. Failures are {@link UncheckedIOException}s. */
  static Bytes buffered(RecordFile file) {
    ReusedBuffer buffer = new ReusedBuffer();
    return (offset, length) -> {
      byte[] bytes = buffer.array(length);
      try {
        file.read(offset, bytes, length);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      return ByteBuffer.wrap(bytes, 0, length);
    };
  }

  @Override
  public Arithmetic arithmetic() {
    return shape.arithmetic();
  }

  @Override
  public int rows() {
    return shape.rows();
  }

  @Override
  public int cols() {
    return shape.cols();
  }

  @Override
  public void read(int row, int count, int col, Matrix into, int intoRow) {
    for (int done = 0; done < count; ) {
      RowSource strip = strip((row + done) / index.stripRows());
      int skipped = (row + done) % index.stripRows();
      int taken = Math.min(count - done, strip.rows() - skipped);
      strip.read(skipped, taken, col, into, intoRow + done);
      done += taken;
    }
  }

  /** A strip's entries are the last field of its message. */
  private RowSource strip(int number) {
    int rows = Math.min(index.stripRows(), rows() - number * index.stripRows());
    RecordPlace place = index.places().get(number);
    long full = arithmetic().byteSize(rows, cols());
    long bytes = place.length() > full ? full : Strips.leastBytes(arithmetic(), rows, cols());
    long start = place.offset() + place.length() - bytes;
    return Strips.source(
        arithmetic(), rows, cols(), bytes, (offset, length) -> file.slice(start + offset, length));
  }
}
