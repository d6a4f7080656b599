package dev.outpace.coordinator.core.catalog;

import dev.outpace.coding.check.Checkpoints;
import dev.outpace.coding.check.RowCheck;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.RowSource;
import dev.outpace.runtime.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;

/**
 * A model's secret checks.
 *
 * @param answer checks y = W x
 * @param queues for each node, checks its products up to any of its pauses
 */
public record Checks(RowCheck answer, List<RowCheck> queues) {
  /**
   * Reads W and every shard once, a strip at a time.
   *
   * @param progress told what share of the rows has been read
   */
  public static Checks compute(
      Checkpoints checkpoints,
      RowSource w,
      IntFunction<RowSource> shards,
      RandomGenerator secret,
      DoubleConsumer progress) {
    double total = w.rows() + checkpoints.nodes().mapToDouble(checkpoints::queueRows).sum();
    long[] done = {0};
    IntConsumer rowsRead =
        rows -> {
          done[0] += rows;
          progress.accept((double) done[0] / total);
        };
    RowCheck answer = check(w, new int[] {w.rows()}, secret, rowsRead);
    List<RowCheck> queues = new ArrayList<>();
    for (int node : checkpoints.nodes().toArray()) {
      queues.add(check(shards.apply(node), checkpoints.rows(node), secret, rowsRead));
    }
    return new Checks(answer, queues);
  }

  private static RowCheck check(
      RowSource matrix, int[] pauses, RandomGenerator secret, IntConsumer rowsRead) {
    RowCheck check = new RowCheck(matrix.arithmetic(), matrix.rows(), secret);
    int stripRows = Limits.stripRows(matrix.arithmetic(), matrix.cols());
    Matrix strip = matrix.arithmetic().zeros(0, matrix.cols());
    int row = 0;
    for (int pause : pauses) {
      while (row < pause) {
        int count = Math.min(stripRows, pause - row);
        strip = strip.rows() == count ? strip : matrix.arithmetic().zeros(count, matrix.cols());
        matrix.read(row, count, 0, strip, 0);
        check.add(strip);
        row += count;
        rowsRead.accept(count);
      }
      check.endPrefix();
    }
    return check;
  }
}
