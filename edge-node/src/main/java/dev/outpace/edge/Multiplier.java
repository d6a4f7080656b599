package dev.outpace.edge;

import com.google.common.base.Suppliers;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.Multiplication;
import dev.outpace.coding.matrix.Shard;
import dev.outpace.runtime.loop.Effort;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Packed;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Multiplies ranges of a shard by one batch, on several cores where that pays. */
final class Multiplier {
  /** Work for one thread: long enough to be worth waking it, short enough to stop soon. */
  private static final long SLICE_NANOS = 1_000_000;

  /** How many rows were multiplied, and their products unless the work was given up. */
  record Outcome(int rows, @Nullable Packed products) {
    static final Outcome NOT_BEGUN = new Outcome(0, null);
  }

  private final Shard shard;
  private final int vectors;
  private final int threads;
  private final int sliceRows;

  /** Prepared on first use, because a straggling node does nothing for the batch. */
  private final Supplier<Multiplication> multiplication;

  @SuppressWarnings("UnnecessaryMethodReference") // In some builds of Guava the suppliers differ.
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

  /** Each thread takes a stretch of the rows, and asks {@code goOn} between two panels. */
  Outcome rows(int from, int to, BooleanSupplier goOn) {
    List<Matrix> slices = slices(multiplication.get(), from, to, goOn);
    int computed = 0;
    for (Matrix slice : slices) {
      computed += slice.cols();
    }
    return new Outcome(
        computed, computed < to - from ? null : Matrices.pack(joined(slices, computed)));
  }

  private List<Matrix> slices(Multiplication prepared, int from, int to, BooleanSupplier goOn) {
    int parts = Math.min(threads, (to - from + sliceRows - 1) / sliceRows);
    if (parts <= 1) {
      return List.of(prepared.rows(from, to, goOn));
    }
    return IntStream.range(0, parts)
        .parallel()
        .mapToObj(i -> prepared.rows(cut(from, to, i, parts), cut(from, to, i + 1, parts), goOn))
        .toList();
  }

  private Matrix joined(List<Matrix> slices, int rows) {
    if (slices.size() == 1) {
      return slices.get(0);
    }
    Matrix products = shard.arithmetic().zeros(vectors, rows);
    int at = 0;
    for (Matrix slice : slices) {
      products.copyColumns(at, slice, 0, slice.cols());
      at += slice.cols();
    }
    return products;
  }

  /** Where part {@code i} starts: on a panel, so that no two threads compute the same one. */
  private int cut(int from, int to, int i, int parts) {
    int row = from + (int) ((long) (to - from) * i / parts);
    return i == parts ? to : Math.max(from, row - row % shard.panelRows());
  }
}
