package dev.outpace.coding.model;

import dev.outpace.coding.check.Checkpoints;
import dev.outpace.coding.policy.Policy;
import dev.outpace.coding.policy.RecentTimes;
import dev.outpace.coding.policy.Steering;
import dev.outpace.coding.scheme.Schedule;
import dev.outpace.coding.scheme.StoppingSet;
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
  private final Checkpoints checkpoints;
  private final Policy policy;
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
      CostBasis basis,
      Policy policy) {
    this.policy = policy;
    this.schedule = schedule;
    this.set = set;
    this.rank = rank;
    this.basis = basis;
    links = new LinkCosts(setting, schedule);
    checkpoints = new Checkpoints(schedule, setting.arithmetic(), setting.cols());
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
    return new Timeline(steps, chunks);
  }

  Steering steering(RecentTimes recent) {
    return new Steering(policy, checkpoints, set, recent);
  }

  /** Notes that a node may go on to this limit, and is free to from this moment. */
  void extend(Timeline timeline, int node, int limit, double time) {
    timeline.extend(node, limit, time + leads[node]);
  }

  double workNanos(int node, int symbols) {
    return symbols * steps[node];
  }

  /** One request on an idle cluster, as far as its policy has to take it. */
  Timeline alone(long[] delayNanos, Steering steering) {
    Timeline timeline = timeline();
    for (double now = 0; ; timeline.report(steering, now)) {
      steering.review((long) now);
      long askAgain = steering.nextReviewNanos();
      double next = askAgain == Policy.NEVER ? Double.POSITIVE_INFINITY : (double) askAgain;
      for (int node = 0; node < steps.length; node++) {
        if (steering.limit(node) > timeline.limit(node)) {
          // Only a node's first order carries X, and is followed by its delay.
          double setOut =
              timeline.limit(node) == 0 ? links.vectors(node) + (double) delayNanos[node] : 0;
          extend(timeline, node, steering.limit(node), now + links.delay(node) + setOut);
        }
        next = timeline.end(node) > now ? Math.min(next, timeline.end(node)) : next;
      }
      if (steering.settled() || Double.isInfinite(next) || suffices(timeline.done(next))) {
        return timeline;
      }
      now = Math.ceil(next);
    }
  }

  private boolean suffices(int[] done) {
    return set.contains(done) && (rank == null || rank.decodes(done));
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
