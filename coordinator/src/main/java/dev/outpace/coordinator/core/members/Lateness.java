package dev.outpace.coordinator.core.members;

import dev.outpace.runtime.loop.Loop;
import dev.outpace.v1.EdgeStatus;
import java.util.concurrent.atomic.AtomicLong;

/**
 * In which batches one node was among the laggards. It is shown to people, and decides nothing. The
 * counts and the share may be read on any thread.
 *
 * <p>A short batch is often over before a healthy node has had its turn on a core, so that node's
 * absence says nothing yet. Such batches stay open, and all count by what comes next: as on time if
 * the node's products still arrive when they are due, and as late once there are too many in a row.
 */
public final class Lateness {
  private static final int RECENT_BATCHES = 20;
  private static final int MOST_ABSENCES = 10;

  private final Loop loop;

  /** A bit for each recent batch, set if it was late. The lowest is the latest. */
  private int recent;

  private long judgedNanos;
  private long absences;
  private int openBatches;

  /** Products of this batch or a later one end the absences, if they come by {@link #dueNanos}. */
  private long awaitedBatch;

  private long dueNanos;
  private long heardBatch;
  private long heardNanos;

  private final AtomicLong products = new AtomicLong();
  private final AtomicLong onTimeBatches = new AtomicLong();
  private final AtomicLong lateBatches = new AtomicLong();
  private volatile double share;

  Lateness(Loop loop) {
    this.loop = loop;
  }

  /** Notes any chunk of products, also one that comes after its batch's stop. */
  public void arrived(long batch, int rows) {
    products.addAndGet(rows);
    heardBatch = batch;
    heardNanos = loop.nanos();
    excuseIfHeard();
  }

  /** Counts a batch that leaves no doubt, and the open ones with it. */
  public void judge(boolean late) {
    openBatches++;
    close(late);
    absences = late ? absences : 0;
  }

  /** Notes a batch that stopped without this node's products, before they were due. */
  public void absent(long batch, long due) {
    openBatches++;
    boolean overdue = absences > 0 && loop.nanos() > dueNanos;
    if (absences++ == 0 || overdue) {
      awaitedBatch = batch;
      dueNanos = due;
    }
    excuseIfHeard();
    if (overdue && absences >= MOST_ABSENCES) {
      close(true);
    }
  }

  private void excuseIfHeard() {
    if (absences > 0
        && products() > 0
        && heardBatch - awaitedBatch >= 0
        && heardNanos <= dueNanos) {
      close(false);
      absences = 0;
    }
  }

  private void close(boolean late) {
    for (; openBatches > 0; openBatches--) {
      recent = ((recent << 1) | (late ? 1 : 0)) & ((1 << RECENT_BATCHES) - 1);
      (late ? lateBatches : onTimeBatches).incrementAndGet();
      judgedNanos = loop.nanos();
      share = Integer.bitCount(recent) / (double) Math.min(RECENT_BATCHES, batches());
    }
  }

  private long batches() {
    return onTimeBatches() + lateBatches();
  }

  public long products() {
    return products.get();
  }

  public long onTimeBatches() {
    return onTimeBatches.get();
  }

  public long lateBatches() {
    return lateBatches.get();
  }

  /** The late ones among its last 20 batches, from 0 to 1. */
  public double share() {
    return share;
  }

  /** The start of the node's status. */
  EdgeStatus.Builder status() {
    EdgeStatus.Builder status = EdgeStatus.newBuilder().setLateShare(share);
    return batches() == 0 ? status : status.setSinceBatchNanos(loop.nanos() - judgedNanos);
  }
}
