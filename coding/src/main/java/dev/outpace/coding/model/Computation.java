package dev.outpace.coding.model;

import dev.outpace.coding.scheme.Schedule;
import dev.outpace.coding.scheme.StoppingSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The computation phase of one design, as in Section II-B: when its products reach the coordinator,
 * and when they suffice. Times are in nanoseconds from the request's start. Immutable.
 */
final class Computation {
  final Schedule schedule;
  final StoppingSet set;
  final LinkCosts links;

  private final CostBasis basis;
  private final @Nullable RankTest rank;
  private final int[] queues;
  private final int[] heads;
  private final int[] chunks;

  /** The time from one symbol to the next, which a slow link holds up as a slow node does. */
  private final double[] steps;

  /** What the way to the coordinator adds once, whatever the number of symbols. */
  private final double[] leads;

  Computation(
      Setting setting,
      Schedule schedule,
      StoppingSet set,
      @Nullable RankTest rank,
      CostBasis basis) {
    this.schedule = schedule;
    this.set = set;
    this.rank = rank;
    this.basis = basis;
    links = new LinkCosts(setting, schedule);
    queues = IntStream.range(0, setting.edges()).map(schedule::queueSymbols).toArray();
    heads = IntStream.range(0, setting.edges()).map(schedule::headSymbols).toArray();
    chunks = basis.chunks(setting, schedule.symbolRows());
    steps = Timeline.steps(setting, schedule.symbolRows());
    leads = new double[steps.length];
    for (int node = 0; node < steps.length; node++) {
      double sending = links.products(node, 1);
      leads[node] = Math.min(steps[node], sending) + links.delay(node);
      steps[node] = Math.max(steps[node], sending);
    }
  }

  /** A timeline in which no node has started. */
  Timeline timeline() {
    return new Timeline(steps, chunks, queues, heads);
  }

  /** Notes that a node's delay is over at this moment. */
  void start(Timeline timeline, int node, double time) {
    timeline.start(node, time + leads[node]);
  }

  /** Notes that a node may start on the tail of its queue at this moment. */
  void release(Timeline timeline, int node, double time) {
    timeline.release(node, time + leads[node]);
  }

  double headNanos(int node) {
    return heads[node] * steps[node];
  }

  double tailNanos(int node) {
    return (queues[node] - heads[node]) * steps[node];
  }

  /** Whether the held-back tail of a node's queue holds something that has not arrived. */
  boolean tailHelps(int node, int[] done) {
    int[] withHead = done.clone();
    withHead[node] = Math.max(done[node], heads[node]);
    return set.holdsMissing(node, withHead);
  }

  /** When a node's head has arrived, if it has the cluster to itself. */
  double idleHeadNanos(int node, long delayNanos) {
    return reached(node) + (double) delayNanos + leads[node] + headNanos(node);
  }

  /** One request on an idle cluster. */
  Timeline alone(long[] delayNanos, double hedgeNanos) {
    Timeline timeline = timeline();
    for (int node = 0; node < steps.length; node++) {
      start(timeline, node, reached(node) + (double) delayNanos[node]);
    }
    if (schedule.hedge() != null) {
      int[] atHedge = timeline.done(hedgeNanos);
      for (int node = 0; node < steps.length; node++) {
        if (tailHelps(node, atHedge)) {
          release(timeline, node, hedgeNanos + links.delay(node));
        }
      }
    }
    return timeline;
  }

  private double reached(int node) {
    return links.vectors(node) + links.delay(node);
  }

  /**
   * Equation (3): Lc = min {t : D(t) ∈ S}. Infinite if the nodes that have started cannot do it.
   */
  double stop(Timeline timeline) {
    double ruleMet = timeline.earliest(set::contains, schedule.sourceSymbols());
    return rank == null || Double.isInfinite(ruleMet) ? ruleMet : rank.earliest(timeline, ruleMet);
  }

  /** When the coordinator has handled the message that was sent at the stop. */
  double handled(Timeline timeline, int[] done, double stop) {
    return basis.isBuilt()
        ? stop + basis.lagNanos(timeline.messages(done), stop - timeline.first())
        : stop;
  }
}
