package dev.outpace.coordinator.core.batch;

import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.loop.Effort;
import dev.outpace.runtime.loop.Loop;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * At full speed, gives each node only its share of what the stopping set needs, so that no product
 * is computed in vain. Once a node is idle and another lags, the laggard's share is dealt to the
 * rest. Only what has arrived counts.
 */
final class Quotas implements HeldTails {
  /** A shorter share is done before a message about it would arrive. */
  private static final long LEAST_SHARE_NANOS = 500_000;

  /** With fewer chunks, a node that is at work looks like one that is not. */
  private static final int LEAST_STEPS = 3;

  /** Nodes that share a machine's cores take turns of a few milliseconds. */
  private static final long LEAST_PATIENCE_NANOS = 4_000_000;

  /** How often to look again while a node is idle and nothing arrives. */
  private static final long LOOK_NANOS = 1_000_000;

  /** The part of its quota that a node should have done soon after most others have done theirs. */
  private static final double KEEPING_UP = 0.75;

  private final BatchContext batch;
  private final Model model;
  private final Runnable whenDue;
  private final int[] quotaRows;

  /** When each node last sent products, or got more work while idle. */
  private final long[] activeNanos;

  private Loop.Timer timer = Loop.Timer.NONE;

  /** A quarter of the time that the first share took; 0 until then. */
  private long patienceNanos;

  /** When any node last sent products or got more work, and when most nodes last had work. */
  private long anyActiveNanos;

  private long mostBusyNanos;
  private boolean mostWereIdle;

  private Quotas(BatchContext batch, int[] quotaRows, Runnable whenDue) {
    this.batch = batch;
    this.model = batch.model();
    this.quotaRows = quotaRows;
    this.whenDue = whenDue;
    activeNanos = new long[quotaRows.length];
  }

  /** Sets the first limits. Null if this batch's nodes had better run down their whole queues. */
  static @Nullable Quotas of(BatchContext batch, Dispatch dispatch, Runnable whenDue) {
    Model model = batch.model();
    int edges = model.design().edges();
    int even = model.design().rows() / edges;
    if (batch.paced()
        || even < LEAST_STEPS * model.stepRows()
        || Effort.product(model.arithmetic(), even, model.scaling().cols(), batch.vectors())
            < LEAST_SHARE_NANOS) {
      return null;
    }
    Quotas quotas = new Quotas(batch, new int[edges], whenDue);
    quotas.deal(quotas.nodesThat(node -> batch.serves(batch.node(node))));
    for (int node = 0; node < edges; node++) {
      dispatch.hold(node, quotas.quotaRows[node]);
    }
    return quotas;
  }

  @Override
  public void arrived(int node, int rows, long sinceStartNanos) {
    activeNanos[node] = sinceStartNanos;
    anyActiveNanos = sinceStartNanos;
    if (patienceNanos == 0 && rows >= quotaRows[node]) {
      patienceNanos = Math.max(LEAST_PATIENCE_NANOS, sinceStartNanos / 4);
    }
  }

  @Override
  public void review(Dispatch dispatch, int[] done) {
    long now = batch.elapsedNanos();
    BitSet serving = nodesThat(node -> batch.serves(batch.node(node)));
    BitSet idle = nodesThat(node -> serving.get(node) && rows(node) >= quotaRows[node]);
    boolean mostAreIdle = 2 * idle.cardinality() > serving.cardinality();
    mostBusyNanos = mostWereIdle ? mostBusyNanos : now;
    mostWereIdle = mostAreIdle;
    BitSet keepingUp =
        nodesThat(node -> serving.get(node) && (idle.get(node) || !lags(node, now, mostAreIdle)));
    if (!suffices(keepingUp)) {
      deal(keepingUp);
    } else if (idle.equals(serving)) {
      // All that was asked for has come, and has not decoded.
      Arrays.setAll(quotaRows, model::queueRows);
    }
    boolean someStayIdle = false;
    for (int node = 0; node < quotaRows.length; node++) {
      dispatch.raise(node, quotaRows[node]);
      if (idle.get(node) && rows(node) < quotaRows[node]) {
        activeNanos[node] = now;
        anyActiveNanos = now;
      } else {
        someStayIdle |= idle.get(node);
      }
    }
    timer.cancel();
    if (someStayIdle && patienceNanos > 0 && !idle.equals(serving)) {
      timer = batch.loop().after(LOOK_NANOS, whenDue);
    }
  }

  /**
   * While most nodes work, one that is silent may just be waiting for a core that they share, so it
   * lags only if all are silent. Once most are idle, it lags if it has been silent for long, or
   * does not soon come near its end.
   */
  private boolean lags(int node, long now, boolean mostAreIdle) {
    if (patienceNanos == 0) {
      return false;
    }
    boolean behind =
        now - mostBusyNanos >= patienceNanos && rows(node) < KEEPING_UP * quotaRows[node];
    return now - anyActiveNanos >= patienceNanos
        || (mostAreIdle && (behind || now - activeNanos[node] >= 3 * patienceNanos));
  }

  /**
   * Raises these nodes' quotas to the lowest common level at which they suffice. Then it lowers
   * each again as far as it can, since copies, or a level in whole steps, make some of that
   * needless.
   */
  private void deal(BitSet nodes) {
    int[] before = quotaRows.clone();
    int mostSteps = (model.design().longestQueueRows() - 1) / model.stepRows() + 1;
    int level =
        least(
            mostSteps,
            steps -> {
              nodes.stream().forEach(node -> setSteps(node, steps, before));
              return suffices(nodes);
            });
    nodes.stream().forEach(node -> setSteps(node, level, before));
    if (!suffices(nodes)) {
      Arrays.setAll(quotaRows, model::queueRows);
      return;
    }
    for (int node : nodes.stream().toArray()) {
      IntPredicate enough =
          steps -> {
            setSteps(node, steps, before);
            return suffices(nodes);
          };
      setSteps(node, enough.test(level - 1) ? least(level, enough) : level, before);
    }
  }

  private void setSteps(int node, int steps, int[] before) {
    quotaRows[node] =
        (int)
            Math.max(
                before[node], Math.min(model.queueRows(node), (long) steps * model.stepRows()));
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

  /** Whether the stopping set is reached if these nodes do their quotas, and the others no more. */
  private boolean suffices(BitSet nodes) {
    int[] outlook = batch.received().done();
    for (int node = nodes.nextSetBit(0); node >= 0; node = nodes.nextSetBit(node + 1)) {
      outlook[node] = Math.max(outlook[node], quotaRows[node] / model.design().code().symbolRows());
    }
    return model.stoppingSet().contains(outlook);
  }

  private int rows(int node) {
    return batch.received().rows(node);
  }

  private BitSet nodesThat(IntPredicate test) {
    BitSet nodes = new BitSet();
    for (int node = 0; node < quotaRows.length; node++) {
      nodes.set(node, test.test(node));
    }
    return nodes;
  }

  @Override
  public void stopped() {
    timer.cancel();
  }
}
