package dev.outpace.coordinator.storage;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.RowSource;
import dev.outpace.runtime.Limits;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Reads out one node's coded rows in queue order, a strip at a time. For one thread at a time. */
public final class ShardReader implements AutoCloseable {
  private final ModelReader model;
  private final Encoding encoding;
  private final int node;
  private final int rows;
  private final IntConsumer rowsRead;
  private @Nullable RowSource shard;
  private @Nullable Matrix strip;
  private int row;
  private boolean closed;

  /** It has been counted as a reader of the encoding. */
  ShardReader(ModelReader model, Encoding encoding, int node, int rows, IntConsumer rowsRead) {
    this.model = model;
    this.encoding = encoding;
    this.node = node;
    this.rows = rows;
    this.rowsRead = rowsRead;
  }

  /** Completes, well or badly, once {@link #nextStrip} will not have to wait for the encoder. */
  public CompletableFuture<?> encoded() {
    return encoding.rows();
  }

  /** Goes on from this row of the shard. */
  public void seek(int to) {
    row = to;
  }

  public boolean hasNext() {
    return row < rows;
  }

  /** The next rows, as many as make a strip. They are overwritten by the next call. */
  public Matrix nextStrip() throws IOException {
    return model.unwrapping(
        () -> {
          shard = shard == null ? encoding.rows().join().shard(node, model.w()) : shard;
          int count = Math.min(rows - row, Limits.stripRows(shard.arithmetic(), shard.cols()));
          if (strip == null || strip.rows() != count) {
            strip = shard.arithmetic().zeros(count, shard.cols());
          }
          shard.read(row, count, 0, strip, 0);
          row += count;
          rowsRead.accept(row);
          return strip;
        });
  }

  /** Notes that the node has been sent all of its shard. */
  public void sent() {
    encoding.sent(node);
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      encoding.release();
    }
  }
}
