package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.scheme.Hedge;
import dev.outpace.runtime.loop.Loop;
import java.util.BitSet;
import java.util.OptionalLong;

/**
 * When one batch releases the held-back tails of the queues: after the design's fixed wait, or else
 * after the 95th percentile of recent heads' times. Until there are enough of those, the batch is
 * its own yardstick, and waits twice as long as the quicker half of its heads took.
 */
final class Hedging implements HeldTails {
  private final BatchContext batch;
  private final HeadTimes times;
  private final Runnable whenDue;
  private final BitSet unfinished = new BitSet();
  private Loop.Timer timer = Loop.Timer.NONE;

  /** How many more heads must arrive before the timer is set by them; 0 or less if it is set. */
  private int headsBeforeTimer;

  private boolean expired;

  Hedging(BatchContext batch, Hedge hedge, HeadTimes times, Runnable whenDue) {
    this.batch = batch;
    this.times = times;
    this.whenDue = whenDue;
    for (int node = 0; node < batch.model().design().edges(); node++) {
      unfinished.set(node, batch.model().headRows(node) > 0);
    }
    OptionalLong wait =
        hedge.afterNanos() > 0 ? OptionalLong.of(hedge.afterNanos()) : times.percentile95();
    if (wait.isPresent()) {
      expireAfter(wait.getAsLong());
    } else {
      headsBeforeTimer = (unfinished.cardinality() + 1) / 2;
    }
  }

  private void expireAfter(long sinceStartNanos) {
    timer =
        batch
            .loop()
            .after(
                sinceStartNanos - batch.elapsedNanos(),
                () -> {
                  expired = true;
                  whenDue.run();
                });
  }

  @Override
  public void review(Dispatch dispatch, int[] done) {
    if (due()) {
      dispatch.releaseTails(done);
    }
  }

  /** A node that is known to be gone is not waited for. */
  private boolean due() {
    int node = unfinished.nextSetBit(0);
    while (node >= 0 && batch.serves(batch.node(node))) {
      node = unfinished.nextSetBit(node + 1);
    }
    return expired || node >= 0;
  }

  @Override
  public void arrived(int node, int rows, long sinceStartNanos) {
    if (rows >= batch.model().headRows(node) && unfinished.get(node)) {
      unfinished.clear(node);
      times.record(sinceStartNanos);
      if (--headsBeforeTimer == 0) {
        expireAfter(2 * sinceStartNanos);
      }
    }
  }

  /**
   * Counts the heads that the stop cut short, or the percentile would sink with every batch. A node
   * that is gone, or a batch that was given up before its time, says nothing of a head's time.
   */
  @Override
  public void stopped() {
    timer.cancel();
    if (expired) {
      unfinished.stream()
          .filter(node -> batch.serves(batch.node(node)))
          .forEach(node -> times.record(batch.elapsedNanos()));
    }
    unfinished.clear();
    // If the products do not decode, only the tails are left to ask for.
    expired = true;
  }
}
