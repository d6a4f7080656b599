package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.policy.Policy;
import dev.outpace.coding.policy.Steering;
import dev.outpace.coordinator.core.members.Node;
import java.util.Arrays;

/**
 * Says which nodes lagged in a batch that has ended, from what arrived and when. A node lags if it
 * took over twice as long for its products as the median sender did for as many, and 10 ms more; or
 * if it sent none, and is silent to heartbeats too. Only the work that it got at the start is
 * timed, so a node that later helps out is not charged with the time that it stood idle. One that
 * the batch had no use for has not lagged.
 */
final class Laggards {
  private static final int SLOWER = 2;

  /** Nodes that share a machine's cores take turns of a few milliseconds. */
  private static final long GRACE_NANOS = 10_000_000;

  private Laggards() {}

  /** {@code stopNanos} counts from the batch's start. */
  static void judge(BatchContext batch, Steering steering, long stopNanos) {
    int edges = batch.model().design().edges();
    int[] done = batch.received().done();
    long[] tookNanos = new long[edges];
    double[] firstChunks = new double[edges];
    double[] paces = new double[edges];
    int senders = 0;
    for (int node = 0; node < edges; node++) {
      long finished = steering.firstLimitNanos(node);
      done[node] = Math.min(done[node], steering.firstLimit(node));
      tookNanos[node] = Math.min(finished, stopNanos);
      if (done[node] > 0) {
        long last = finished == Policy.NEVER ? batch.received().lastNanos(node) : finished;
        firstChunks[senders] = (double) batch.received().firstNanos(node);
        paces[senders++] = (double) last / done[node];
      }
    }
    double firstChunk = median(firstChunks, senders);
    double pace = median(paces, senders);
    for (Node node : batch.nodes()) {
      int index = node.index;
      boolean sent = batch.received().rows(index) > 0;
      long dueNanos = GRACE_NANOS + (long) (SLOWER * Math.max(firstChunk, done[index] * pace));
      if (!sent && !node.heardLately() && batch.model().queueRows(index) > 0) {
        node.lateness.judge(true);
      } else if (steering.limit(index) == 0 || !(sent || batch.serves(node))) {
        node.lateness.judge(false);
      } else if (senders > 0) {
        boolean late = steering.firstLimit(index) > 0 && tookNanos[index] > dueNanos;
        if (sent || late) {
          node.lateness.judge(late);
        } else {
          node.lateness.absent(batch.id(), batch.startNanos() + dueNanos);
        }
      }
    }
  }

  /** Of the first so many values; the lower one if there are two, and 0 if there is none. */
  private static double median(double[] values, int count) {
    Arrays.sort(values, 0, count);
    return values[Math.max(0, count - 1) / 2];
  }
}
