package dev.outpace.coding.policy;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Gives each node only its share of what the stopping set needs, so that no product is computed in
 * vain. Once a node is idle and another lags, the laggard's share is dealt to the rest.
 *
 * <p>Slowness lasts, so later batches count on a laggard only for what its recent speed promises.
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
    Optional<int[]> wary = new Deal(batch, onTime, true).limits();
    int[] limits = wary.or(() -> new Deal(batch, onTime, false).limits()).orElseGet(batch::queues);
    if (Arrays.equals(limits, batch.limits())) {
      return new Decision(limits, nextLag, wary.isPresent() ? mayFinish(batch, onTime) : 0);
    }
    boolean someStayIdle =
        nodes(batch, node -> batch.serves(node) && batch.done(node) >= limits[node]).length > 0;
    if (someStayIdle) {
      // The nodes that get work now may lag in their turn.
      nextLag = Math.min(nextLag, batch.nanos() + LEAST_PATIENCE_NANOS);
    }
    return new Decision(limits, nextLag);
  }

  /**
   * Limits that suffice stay until another node lags. Once a share is done and a node is idle, a
   * further one that finishes brings nobody's lag forward, unless it makes the idle the majority.
   */
  private static int mayFinish(BatchProgress batch, int[] onTime) {
    int idle = nodes(batch, batch::idle).length;
    int busy = nodes(batch, batch::serves).length - idle;
    if (idle == 0 || firstShareNanos(batch) == NEVER) {
      return 0;
    }
    int allButOne = Math.max(0, onTime.length - idle - 1);
    return idle > busy ? allButOne : Math.min(allButOne, (busy - idle) / 2);
  }

  private static long firstShareNanos(BatchProgress batch) {
    return IntStream.range(0, batch.edges()).mapToLong(batch::firstLimitNanos).min().orElse(NEVER);
  }

  /**
   * From when each node counts as lagging, unless it is heard of. While most nodes work, one that
   * is silent may just be waiting for a core that they share, so it lags only if all are silent.
   * Once most are idle, it lags if it has been silent for long, or does not soon come near its end.
   */
  private static long[] lagsFrom(BatchProgress batch) {
    long[] lagsFrom = new long[batch.edges()];
    Arrays.fill(lagsFrom, NEVER);
    long firstShare = firstShareNanos(batch);
    long anyActive = 0;
    for (int node = 0; node < lagsFrom.length; node++) {
      anyActive = Math.max(anyActive, batch.activeNanos(node));
    }
    int[] idle = nodes(batch, batch::idle);
    if (idle.length == 0) {
      return lagsFrom;
    }
    long patience = patienceNanos(batch, firstShare);
    int[] busy = nodes(batch, node -> batch.serves(node) && !batch.idle(node));
    long[] idleSince = new long[idle.length];
    // A node without a share shows nothing by being idle before any share is done.
    long earliest = firstShare == NEVER ? 0 : firstShare;
    Arrays.setAll(idleSince, i -> Math.max(earliest, batch.activeNanos(idle[i])));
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
  private static long patienceNanos(BatchProgress batch, long shareNanos) {
    int steps = 1;
    for (int node = 0; node < batch.edges(); node++) {
      steps = Math.max(steps, batch.limit(node) / batch.checkpoints().stepSymbols());
    }
    long helpNanos =
        shareNanos == NEVER ? 2 * batch.usualNanos() : shareNanos / Math.min(MOST_HELPERS, steps);
    return Math.max(LEAST_PATIENCE_NANOS, helpNanos);
  }

  private static int[] nodes(BatchProgress batch, IntPredicate test) {
    return IntStream.range(0, batch.edges()).filter(test).toArray();
  }
}
