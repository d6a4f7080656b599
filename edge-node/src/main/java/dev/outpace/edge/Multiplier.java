package dev.outpace.edge;

import com.google.common.base.Suppliers;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.Multiplication;
import dev.outpace.coding.matrix.Shard;
import dev.outpace.runtime.loop.Effort;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Packed;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Multiplies ranges of a shard by one batch, on several cores where that pays. */
final class Multiplier {
  /** Work for one thread: long enough to be worth waking it, short enough to stop soon. */
  private static final long SLICE_NANOS = 1_000_000;

  private final Shard shard;
  private final int vectors;
  private final int threads;
  private final int sliceRows;

  /** Prepared on first use, because a straggling node does nothing for the batch. */
  private final Supplier<Multiplication> multiplication;

  Multiplier(Shard shard, Packed x, int threads) {
    this.shard = shard;
    this.vectors = x.getRows();
    this.threads = threads;
    this.multiplication =
        Suppliers.memoize(() -> shard.begin(Matrices.unpack(x, shard.arithmetic())))::get;
    long panelNanos = Effort.product(shard.arithmetic(), shard.panelRows(), shard.cols(), vectors);
    long panels = Math.max(1, SLICE_NANOS / Math.max(1, panelNanos));
    this.sliceRows = (int) (panels * shard.panelRows());
  }

  /** The rows that keep every thread busy for one slice, and whose products fit these bytes. */
  int rowsInOneGo(long bytes) {
    long fitting = 8 * bytes / shard.arithmetic().byteSize(vectors, 8);
    return (int) Math.min(Math.min(shard.rows(), fitting), (long) sliceRows * threads);
  }

  long estimatedNanos(int rows) {
    return Effort.product(
        shard.arithmetic(), Math.max(rows, shard.panelRows()), shard.cols(), vectors);
  }

  Packed rows(int from, int to) {
    Multiplication prepared = multiplication.get();
    if (threads == 1 || to - from <= sliceRows) {
      return Matrices.pack(prepared.rows(from, to));
    }
    int parts = Math.min(threads, (to - from + sliceRows - 1) / sliceRows);
    List<Matrix> slices =
        IntStream.range(0, parts)
            .parallel()
            .mapToObj(i -> prepared.rows(cut(from, to, i, parts), cut(from, to, i + 1, parts)))
            .toList();
    Matrix products = shard.arithmetic().zeros(vectors, to - from);
    int at = 0;
    for (Matrix slice : slices) {
      products.copyColumns(at, slice, 0, slice.cols());
      at += slice.cols();
    }
    return Matrices.pack(products);
  }

  /** Where part {@code i} starts: on a panel, so that no two threads compute the same one. */
  private int cut(int from, int to, int i, int parts) {
    int row = from + (int) ((long) (to - from) * i / parts);
    return i == parts ? to : Math.max(from, row - row % shard.panelRows());
  }
}
