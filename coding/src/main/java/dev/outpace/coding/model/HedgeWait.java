package dev.outpace.coding.model;

import dev.outpace.coding.scheme.Hedge;
import java.util.Arrays;

/**
 * How long a design waits before it hedges, under load. Unless it is set by hand, the wait follows
 * the 95th percentile of the times that heads have lately taken, queueing included.
 */
final class HedgeWait {
  private static final int REMEMBERED = 1000;
  private static final int REFRESH_EVERY = 50;

  private final boolean adapts;
  private final double[] recent = new double[REMEMBERED];
  private long recorded;
  private double nanos;

  HedgeWait(LatencyModel model) {
    adapts = adapts(model);
    nanos = model.hedgeNanos;
  }

  static boolean adapts(LatencyModel model) {
    Hedge hedge = model.computation.schedule.hedge();
    return hedge != null && hedge.afterNanos() == 0;
  }

  double nanos() {
    return nanos;
  }

  void record(double headNanos) {
    recent[(int) (recorded++ % REMEMBERED)] = headNanos;
    if (adapts && recorded % REFRESH_EVERY == 0) {
      double[] sorted = Arrays.copyOf(recent, (int) Math.min(recorded, REMEMBERED));
      Arrays.sort(sorted);
      nanos = Percentiles.nearestRank(sorted, 95);
    }
  }
}
