package dev.outpace.coding.model;

import dev.outpace.coding.scheme.Hedge;
import java.util.Arrays;

/**
 * How long a design waits before it hedges, under load. Unless it is set by hand, the wait follows
 * the 95th percentile of the times that heads have lately taken, queueing included.
 */
final class HedgeWait {
  /** As many as the coordinator remembers. */
  private static final int REMEMBERED = 200;

  /** Until it has this many, the wait is that of an idle cluster. */
  private static final int FEWEST = 20;

  private final boolean adapts;
  private final double idleNanos;
  private final double[] recent = new double[REMEMBERED];
  private long recorded;

  HedgeWait(LatencyModel model) {
    adapts = adapts(model);
    idleNanos = model.hedgeNanos;
  }

  static boolean adapts(LatencyModel model) {
    Hedge hedge = model.computation.schedule.hedge();
    return hedge != null && hedge.afterNanos() == 0;
  }

  double nanos() {
    if (!adapts || recorded < FEWEST) {
      return idleNanos;
    }
    double[] sorted = Arrays.copyOf(recent, (int) Math.min(recorded, REMEMBERED));
    Arrays.sort(sorted);
    return Percentiles.nearestRank(sorted, 95);
  }

  void record(double headNanos) {
    recent[(int) (recorded++ % REMEMBERED)] = headNanos;
  }
}
