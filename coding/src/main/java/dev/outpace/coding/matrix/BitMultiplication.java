package dev.outpace.coding.matrix;

import static dev.outpace.coding.matrix.BitShard.PANEL_ROWS;
import static dev.outpace.coding.matrix.Loops.LINE;
import static dev.outpace.coding.matrix.Loops.LONG_PAD;

import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Cuts any range of rows out of whole panels' products. */
final class BitMultiplication implements Multiplication {
  private static final ThreadLocal<Scratch> SCRATCH = ThreadLocal.withInitial(Scratch::new);

  private final long[][] panels;
  private final int rows;
  private final int users;
  private final BitMethod method;

  /** Names this batch in a thread's scratch without keeping the shard alive. */
  private final Object identity = new Object();

  BitMultiplication(long[][] panels, int rows, int users, BitMethod method) {
    this.panels = panels;
    this.rows = rows;
    this.users = users;
    this.method = method;
  }

  @Override
  public Matrix rows(int from, int to, BooleanSupplier goOn) {
    Objects.checkFromToIndex(from, to, rows);
    BitMatrix result = new BitMatrix(users, to - from);
    for (int row = from; row < to; ) {
      if (row > from && !goOn.getAsBoolean()) {
        return result.columnRange(0, row - from);
      }
      long[] lines = products(row / PANEL_ROWS);
      int count = Math.min(PANEL_ROWS - row % PANEL_ROWS, to - row);
      for (int user = 0; user < users; user++) {
        long origin = 64L * (LONG_PAD + user * LINE) + row % PANEL_ROWS;
        Bits.copy(lines, origin, result.words(), 64L * user * result.stride() + row - from, count);
      }
      row += count;
    }
    return result;
  }

  /** Remembers the last panel, so that consecutive ranges which share one compute it once. */
  private long[] products(int panel) {
    Scratch scratch = SCRATCH.get();
    if (scratch.batch != identity || scratch.panel != panel) {
      if (scratch.lines.length < LONG_PAD + users * LINE) {
        scratch.lines = new long[LONG_PAD + users * LINE];
      }
      method.multiply(panels[panel], scratch.work, scratch.lines);
      scratch.batch = identity;
      scratch.panel = panel;
    }
    return scratch.lines;
  }

  private static final class Scratch {
    final long[] work = new long[BucketMethod.WORK_WORDS];
    long[] lines = new long[0];
    @Nullable Object batch;
    int panel;
  }
}
