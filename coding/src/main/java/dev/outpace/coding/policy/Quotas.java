package dev.outpace.coding.policy;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Gives each node only its share of what the stopping set needs, so that no product is computed in
 * vain. Once a node is idle and another lags, the laggard's share is dealt to the rest.
 *
 * <p>Slowness lasts, so the next batch counts on a laggard only for what its recent speed promises.
 * It is still given a full share, with which it can show that it has recovered.
 */
record Quotas() implements Policy {
  /** Nodes that share a machine's cores take turns of a few milliseconds. */
  private static final long LEAST_PATIENCE_NANOS = 4_000_000;

  /** With more, help is no quicker than the usual scatter of the nodes' times. */
  private static final int MOST_HELPERS = 4;

  /** The part of its quota that a node should have done soon after most others have done theirs. */
  private static final double KEEPING_UP = 0.75;

  @Override
  public String name() {
    return "quotas";
  }

  @Override
  public Decision decide(BatchProgress batch) {
    long[] lagsFrom = lagsFrom(batch);
    int[] onTime = nodes(batch, node -> batch.serves(node) && lagsFrom[node] > batch.nanos());
    long nextLag = NEVER;
    for (int node : onTime) {
      nextLag = Math.min(nextLag, lagsFrom[node]);
    }
    int[] limits = deal(batch, onTime);
    boolean someStayIdle =
        nodes(batch, node -> batch.serves(node) && batch.done(node) >= limits[node]).length > 0;
    if (someStayIdle && !Arrays.equals(limits, batch.limits())) {
      // The nodes that get work now may lag in their turn.
      nextLag = Math.min(nextLag, batch.nanos() + LEAST_PATIENCE_NANOS);
    }
    return new Decision(limits, nextLag);
  }

  /**
   * From when each node counts as lagging, unless it is heard of. While most nodes work, one that
   * is silent may just be waiting for a core that they share, so it lags only if all are silent.
   * Once most are idle, it lags if it has been silent for long, or does not soon come near its end.
   */
  private static long[] lagsFrom(BatchProgress batch) {
    long[] lagsFrom = new long[batch.edges()];
    Arrays.fill(lagsFrom, NEVER);

    long anyActive = 0;
    for (int node = 0; node < lagsFrom.length; node++) {

      anyActive = Math.max(anyActive, batch.activeNanos(node));
    }
    int[] idle = nodes(batch, batch::idle);
    if (idle.length == 0) {
      return lagsFrom;
    }
    long patience = patienceNanos(batch);
    int[] busy = nodes(batch, node -> batch.serves(node) && !batch.idle(node));
    long[] idleSince = new long[idle.length];
    Arrays.setAll(idleSince, i -> batch.activeNanos(idle[i]));
    Arrays.sort(idleSince);
    for (int node : busy) {
      lagsFrom[node] = anyActive + patience;
      if (idle.length > busy.length) {
        lagsFrom[node] = Math.min(lagsFrom[node], batch.activeNanos(node) + 3 * patience);
        if (batch.done(node) < KEEPING_UP * batch.limit(node)) {
          long mostIdleSince = idleSince[(idle.length + busy.length) / 2];
          lagsFrom[node] = Math.min(lagsFrom[node], mostIdleSince + patience);
        }
      }
    }
    return lagsFrom;
  }

  /**
   * About as long as help would take, so that waiting in vain at most doubles the loss. Helpers
   * split a share by steps. A short W leaves some nodes without a share, and so idle before any
   * share is done; until one is, the recent batches say what to expect.
   */
  private static long patienceNanos(BatchProgress batch) {
    long shareNanos = NEVER;
    int steps = 1;
    for (int node = 0; node < batch.edges(); node++) {
      shareNanos = Math.min(shareNanos, batch.firstLimitNanos(node));
      steps = Math.max(steps, batch.limit(node) / batch.checkpoints().stepSymbols());
    }
    long helpNanos =
        shareNanos == NEVER ? 2 * batch.usualNanos() : shareNanos / Math.min(MOST_HELPERS, steps);
    return Math.max(LEAST_PATIENCE_NANOS, helpNanos);
  }

  /**
   * Raises these nodes' limits to the lowest common level at which they suffice without the others.
   * Then it lowers each again as far as it can, since copies, or a level in whole steps, make some
   * of that needless. It starts with the last, as the first hold W itself, which needs no decoding.
   * If no level suffices, every node gets its whole queue.
   */
  private static int[] deal(BatchProgress batch, int[] nodes) {
    int[] outlook = batch.done();
    if (suffice(batch, outlook, nodes, 0)) {
      return batch.limits();
    }
    int mostSteps = 0;
    for (int queue : batch.queues()) {
      mostSteps = Math.max(mostSteps, queue / batch.checkpoints().stepSymbols() + 1);
    }
    int level = least(mostSteps, steps -> suffice(batch, outlook, nodes, steps));
    if (!suffice(batch, outlook, nodes, level)) {
      return batch.queues();
    }
    int[] limits = batch.limits();
    for (int i = nodes.length - 1; i >= 0; i--) {
      int node = nodes[i];
      IntPredicate enough = steps -> suffice(batch, outlook, new int[] {node}, steps);
      int steps = keepsUp(batch, node) && enough.test(level - 1) ? least(level, enough) : level;
      outlook[node] = expected(batch, node, steps);
      limits[node] = limit(batch, node, keepsUp(batch, node) || batch.limit(node) == 0 ? steps : 0);
    }
    return limits;
  }

  /** Sets these nodes' entries of the outlook to so many steps, and tests it. */
  private static boolean suffice(BatchProgress batch, int[] outlook, int[] nodes, int steps) {
    for (int node : nodes) {
      outlook[node] = expected(batch, node, steps);
    }
    return batch.stoppingSet().contains(outlook);
  }

  /** What the node is counted on for. A laggard gets one share, however the others' grow. */
  private static int expected(BatchProgress batch, int node, int steps) {
    if (keepsUp(batch, node)) {
      return limit(batch, node, steps);
    }
    int share = batch.limit(node) > 0 ? batch.limit(node) : limit(batch, node, steps);
    int step = batch.checkpoints().stepSymbols();
    return Math.max(batch.done(node), (int) (share * batch.recentSpeed(node)) / step * step);
  }

  private static boolean keepsUp(BatchProgress batch, int node) {
    return batch.recentSpeed(node) == 1;
  }

  private static int limit(BatchProgress batch, int node, int steps) {
    long symbols = (long) steps * batch.checkpoints().stepSymbols();
    int queue = batch.checkpoints().queueSymbols(node);
    return (int) Math.max(batch.limit(node), Math.min(queue, symbols));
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

  private static int[] nodes(BatchProgress batch, IntPredicate test) {
    return IntStream.range(0, batch.edges()).filter(test).toArray();
  }
}
