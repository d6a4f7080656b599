package dev.outpace.coding.policy;

import dev.outpace.coding.check.Checkpoints;
import dev.outpace.coding.scheme.StoppingSet;
import java.util.Arrays;

/**
 * Takes one batch through its {@link Policy}: it notes what arrives, asks the policy when that is
 * due, and keeps the limits. The coordinator and the latency model both go through it, so they ask
 * at the same moments. Counts are in symbols, and times count from the batch's start.
 */
public final class Steering {
  /** A node at this share of the usual speed keeps up. */
  private static final double KEEPING_UP = 0.75;

  private final Policy policy;
  private final Checkpoints checkpoints;
  private final RecentTimes recent;
  private final BatchProgress batch;
  private int[] firstLimits = {};
  private boolean due = true;
  private long askAgainNanos = Policy.NEVER;
  private int mayFinish;

  /** {@code recent} belongs to the batch's series, and learns from it at its {@link #end}. */
  public Steering(Policy policy, Checkpoints checkpoints, StoppingSet set, RecentTimes recent) {
    this.policy = policy;
    this.checkpoints = checkpoints;
    this.recent = recent;
    batch = new BatchProgress(checkpoints, set, recent);
  }

  /** Notes how much is here from a node, and when the last of it came. */
  public void arrived(int node, int symbols, long nanos) {
    if (symbols != batch.done[node]) {
      batch.done[node] = symbols;
      batch.activeNanos[node] = nanos;
      if (symbols >= batch.limits[node] && --mayFinish < 0) {
        due = true;
      }
      if (firstLimits.length > 0 && firstLimits[node] > 0 && symbols >= firstLimits[node]) {
        batch.firstLimitNanos[node] = Math.min(batch.firstLimitNanos[node], nanos);
      }
    }
  }

  public void serves(int node, boolean serving) {
    due |= serving != batch.serving[node];
    batch.serving[node] = serving;
  }

  /** Whether something has happened that the policy must be asked about. */
  public boolean due() {
    return due;
  }

  /**
   * Brings the limits up to date. Call it only while the batch needs more products. The policy is
   * overruled, and every node gets its whole queue, if it leaves all nodes idle for good, or if the
   * stopping set that it aims at has been reached and has not been enough.
   */
  public void review(long nanos) {
    batch.nanos = nanos;
    if ((due || nanos >= askAgainNanos) && !settled()) {
      Policy.Decision decision = policy.decide(batch);
      raise(decision.limits());
      askAgainNanos = decision.askAgainNanos() > nanos ? decision.askAgainNanos() : Policy.NEVER;
      mayFinish = decision.mayFinish();
      due = false;
    }
    boolean stuck = askAgainNanos == Policy.NEVER && !anyWorks();
    if (!settled() && (stuck || batch.stoppingSet().contains(batch.done))) {
      raise(batch.queues());
    }
    if (firstLimits.length == 0) {
      firstLimits = batch.limits();
    }
  }

  private void raise(int[] limits) {
    for (int node = 0; node < limits.length; node++) {
      int limit = checkpoints.roundUp(node, limits[node]);
      if (limit > batch.limits[node]) {
        batch.activeNanos[node] = batch.idle(node) ? batch.nanos : batch.activeNanos[node];
        batch.limits[node] = limit;
      }
    }
  }

  private boolean anyWorks() {
    for (int node = 0; node < batch.edges(); node++) {
      if (batch.serves(node) && !batch.idle(node)) {
        return true;
      }
    }
    return false;
  }

  public int limit(int node) {
    return batch.limits[node];
  }

  /** The limit that the node was given at the start. */
  public int firstLimit(int node) {
    return firstLimits.length == 0 ? 0 : firstLimits[node];
  }

  /** See {@link BatchProgress#firstLimitNanos}. */
  public long firstLimitNanos(int node) {
    return batch.firstLimitNanos(node);
  }

  /** Whether every node has its whole queue, so that nothing is left to decide. */
  public boolean settled() {
    for (int node = 0; node < batch.edges(); node++) {
      if (batch.limits[node] < checkpoints.queueSymbols(node)) {
        return false;
      }
    }
    return true;
  }

  /** When to {@link #review} if nothing happens before, or {@link Policy#NEVER}. */
  public long nextReviewNanos() {
    return settled() ? Policy.NEVER : askAgainNanos;
  }

  /** Whether any limit has been raised since the start. */
  public boolean raised() {
    return firstLimits.length > 0 && !Arrays.equals(firstLimits, batch.limits);
  }

  /**
   * Teaches the series this batch's times; call it once. A node that others had to help counts with
   * the time that it was given, or the percentiles would sink with every batch.
   */
  public void end(long nanos) {
    boolean helped = raised();
    long[] times = new long[firstLimits.length];
    int count = 0;
    for (int node = 0; node < times.length; node++) {
      if (batch.firstLimitNanos[node] != Policy.NEVER) {
        times[count++] = batch.firstLimitNanos[node];
      } else if (helped && firstLimits[node] > 0 && batch.serves(node)) {
        times[count++] = nanos;
      }
    }
    recent.record(Arrays.copyOf(times, count));
    if (firstLimits.length > 0) {
      recent.recordSpeeds(speeds(nanos, helped));
    }
  }

  /**
   * Nodes that share cores finish in any order, so a difference in speed counts only in a batch
   * that needed help. A node stays slow until it keeps up, or finishes in a batch that needs none.
   */
  private double[] speeds(long nanos, boolean helped) {
    double[] rates = new double[firstLimits.length];
    double[] ofAsked = new double[rates.length];
    int asked = 0;
    for (int node = 0; node < rates.length; node++) {
      long took = Math.max(1, Math.min(nanos, batch.firstLimitNanos[node]));
      rates[node] = (double) Math.min(firstLimits[node], batch.done[node]) / (double) took;
      if (firstLimits[node] > 0) {
        ofAsked[asked++] = rates[node];
      }
    }
    Arrays.sort(ofAsked, 0, asked);
    double usual = ofAsked[asked / 2];
    double[] speeds = new double[rates.length];
    for (int node = 0; node < rates.length; node++) {
      boolean stillSlow =
          batch.recentSpeed(node) < 1 && batch.firstLimitNanos[node] == Policy.NEVER;
      boolean slow =
          (helped || stillSlow) && firstLimits[node] > 0 && rates[node] < KEEPING_UP * usual;
      speeds[node] = slow ? rates[node] / usual : 1;
    }
    return speeds;
  }
}
