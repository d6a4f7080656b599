package dev.outpace.coding.policy;

import dev.outpace.coding.check.Checkpoints;
import dev.outpace.coding.scheme.Hedge;

/**
 * Starts each node on the head of its queue, and after a wait releases the tails that hold
 * something missing. A node that is known to be gone is not waited for.
 *
 * <p>The wait is the design's, or else the 95th percentile of recent heads' times. Until there are
 * enough of those, it is twice as long as the quicker half of this batch's heads took.
 */
record Hedging(Hedge hedge) implements Policy {
  @Override
  public String name() {
    return "hedged";
  }

  @Override
  public Decision decide(BatchProgress batch) {
    Checkpoints queues = batch.checkpoints();
    boolean headIsLost =
        queues.nodes().anyMatch(n -> !batch.serves(n) && batch.done(n) < queues.headSymbols(n));
    long waitNanos = headIsLost ? 0 : waitNanos(batch);
    int[] limits = batch.queues();
    for (int node = 0; node < limits.length; node++) {
      if (batch.nanos() < waitNanos || !tailHelps(batch, node)) {
        limits[node] = queues.headSymbols(node);
      }
    }
    return new Decision(limits, waitNanos);
  }

  private long waitNanos(BatchProgress batch) {
    return hedge.afterNanos() > 0
        ? hedge.afterNanos()
        : batch.recentPercentileNanos(95).orElseGet(() -> twiceTheQuickerHalf(batch));
  }

  private static long twiceTheQuickerHalf(BatchProgress batch) {
    Checkpoints queues = batch.checkpoints();
    long[] times =
        queues
            .nodes()
            .filter(node -> queues.headSymbols(node) > 0)
            .mapToLong(batch::firstLimitNanos)
            .sorted()
            .toArray();
    long half = times[(times.length - 1) / 2];
    return half == NEVER ? NEVER : 2 * half;
  }

  private static boolean tailHelps(BatchProgress batch, int node) {
    int[] withHead = batch.done();
    withHead[node] = Math.max(withHead[node], batch.checkpoints().headSymbols(node));
    return batch.stoppingSet().holdsMissing(node, withHead);
  }
}
