package dev.outpace.coding.policy;

import java.util.Optional;
import java.util.function.IntPredicate;

/** The least limits for some nodes at which the stopping set is reached without the others. */
final class Deal {
  private final BatchProgress batch;
  private final int[] nodes;
  private final boolean wary;

  /** What each node is counted on for. */
  private final int[] outlook;

  /** A deal that is {@code wary} counts on recent laggards only by their speed. */
  Deal(BatchProgress batch, int[] nodes, boolean wary) {
    this.batch = batch;
    this.nodes = nodes;
    this.wary = wary;
    outlook = batch.done();
  }

  /**
   * Raises the nodes to the lowest common level that suffices, if any does. Then it lowers each
   * again as far as it can, since copies, or a level in whole steps, make some of that needless. It
   * starts with the last, as the first hold W itself, which needs no decoding.
   */
  Optional<int[]> limits() {
    int[] limits = batch.limits();
    if (suffice(nodes, 0)) {
      return Optional.of(limits);
    }
    int mostSteps = 0;
    for (int queue : batch.queues()) {
      mostSteps = Math.max(mostSteps, queue / batch.checkpoints().stepSymbols() + 1);
    }
    int level = least(mostSteps, steps -> suffice(nodes, steps));
    if (!suffice(nodes, level)) {
      return Optional.empty();
    }
    for (int i = nodes.length - 1; i >= 0; i--) {
      int node = nodes[i];
      IntPredicate enough = steps -> suffice(new int[] {node}, steps);
      int steps = trusted(node) && enough.test(level - 1) ? least(level, enough) : level;
      outlook[node] = expected(node, steps);
      limits[node] = limit(node, steps);
    }
    return Optional.of(limits);
  }

  /** Sets these nodes' entries of the outlook to so many steps, and tests it. */
  private boolean suffice(int[] chosen, int steps) {
    for (int node : chosen) {
      outlook[node] = expected(node, steps);
    }
    return batch.stoppingSet().contains(outlook);
  }

  private int expected(int node, int steps) {
    int limit = limit(node, steps);
    int step = batch.checkpoints().stepSymbols();
    return trusted(node)
        ? limit
        : Math.max(batch.done(node), (int) (limit * batch.recentSpeed(node)) / step * step);
  }

  /** A laggard gets one share, however the others' grow. */
  private int limit(int node, int steps) {
    if (!trusted(node) && batch.limit(node) > 0) {
      return batch.limit(node);
    }
    long symbols = (long) steps * batch.checkpoints().stepSymbols();
    int queue = batch.checkpoints().queueSymbols(node);
    return (int) Math.max(batch.limit(node), Math.min(queue, symbols));
  }

  private boolean trusted(int node) {
    return !wary || batch.recentSpeed(node) == 1;
  }

  /** The least number from 0 that is enough, or else {@code most}. */
  private static int least(int most, IntPredicate enough) {
    int low = 0;
    int high = most;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (enough.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
