package dev.outpace.coding.policy;

import dev.outpace.coding.check.Checkpoints;
import dev.outpace.coding.scheme.StoppingSet;
import java.util.Arrays;
import java.util.OptionalLong;

/**
 * All that a {@link Policy} may know of a batch. Counts are in symbols, times are nanoseconds from
 * the batch's start, and every array that is returned is the caller's own.
 */
public final class BatchProgress {
  final int[] done;
  final int[] limits;
  final boolean[] serving;
  final long[] activeNanos;
  final long[] firstLimitNanos;
  long nanos;

  private final Checkpoints checkpoints;
  private final StoppingSet set;
  private final RecentTimes recent;

  /** As at the start, so that a batch which ends meanwhile does not change this one's plan. */
  private final double[] speeds;

  BatchProgress(Checkpoints checkpoints, StoppingSet set, RecentTimes recent) {
    this.checkpoints = checkpoints;
    this.set = set;
    this.recent = recent;
    int edges = checkpoints.edges();
    done = new int[edges];
    limits = new int[edges];
    serving = new boolean[edges];
    activeNanos = new long[edges];
    firstLimitNanos = new long[edges];
    speeds = new double[edges];
    Arrays.setAll(speeds, recent::speed);
    Arrays.fill(serving, true);
    Arrays.fill(firstLimitNanos, Policy.NEVER);
  }

  /** The time now. */
  public long nanos() {
    return nanos;
  }

  public int edges() {
    return done.length;
  }

  /** The length of each node's queue. */
  public int[] queues() {
    int[] queues = new int[done.length];
    Arrays.setAll(queues, checkpoints::queueSymbols);
    return queues;
  }

  /** The places at which a limit can stand. */
  public Checkpoints checkpoints() {
    return checkpoints;
  }

  public StoppingSet stoppingSet() {
    return set;
  }

  /** D(t) of equation (2): how much has arrived from each node. */
  public int[] done() {
    return done.clone();
  }

  public int done(int node) {
    return done[node];
  }

  /** The limits in force; all 0 before the first decision. */
  public int[] limits() {
    return limits.clone();
  }

  public int limit(int node) {
    return limits[node];
  }

  /** False for a node that is known to be dead, silent, untrusted or without its shard. */
  public boolean serves(int node) {
    return serving[node];
  }

  /** Whether the node serves, and has sent all that it may. */
  public boolean idle(int node) {
    return serving[node] && done[node] >= limits[node];
  }

  /** When the node last sent products, or was given more to do while idle. */
  public long activeNanos(int node) {
    return activeNanos[node];
  }

  /** When the node finished the work that it was given at the start, or {@link Policy#NEVER}. */
  public long firstLimitNanos(int node) {
    return firstLimitNanos[node];
  }

  /** For a node that has lately lagged, its speed as a share of the others'. For any other, 1. */
  public double recentSpeed(int node) {
    return speeds[node];
  }

  /** What {@link #firstLimitNanos} has lately been as a rule; 0 in the first batch. */
  public long usualNanos() {
    return recent.usualNanos();
  }

  /** That percentile of {@link #firstLimitNanos} in recent batches, once there are enough. */
  public OptionalLong recentPercentileNanos(int percent) {
    return recent.percentile(percent);
  }
}
