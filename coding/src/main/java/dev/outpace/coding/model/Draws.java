package dev.outpace.coding.model;

import java.util.Arrays;

/** A sample of delays, on which designs are compared like for like. Immutable. */
public final class Draws {
  private final long[][] delays;

  /**
   * Each draw has a seed of its own, so draws are independent even where requests are not. A trace
   * is gone through once at most, since repeating it would only feign confidence.
   */
  public Draws(Setting setting, long seed, int count) {
    int most = 20_000_000 / Math.max(5, setting.edges());
    Hardware.require("The number of draws", count, 2, most);
    int distinct = setting.delays() instanceof TraceDelays trace ? trace.requests() : count;
    delays = new long[Math.max(2, Math.min(count, distinct))][];
    Arrays.setAll(delays, draw -> setting.delayNanos((seed << 32 ^ seed >>> 32) + draw, draw));
  }

  public int count() {
    return delays.length;
  }

  public Summary summarize(LowerBound bound) {
    return Summary.of(Arrays.stream(delays).mapToDouble(bound::millis).toArray());
  }

  public Estimate estimate(LatencyModel model) {
    double[] totals = new double[delays.length];
    double compute = 0;
    double decode = 0;
    double downlink = 0;
    double products = 0;
    for (int draw = 0; draw < totals.length; draw++) {
      Latency latency = model.latency(delays[draw]);
      totals[draw] = latency.totalMillis();
      compute += latency.computeMillis();
      decode += latency.decodeMillis();
      downlink += latency.downlinkMillis();
      products += (double) latency.products();
    }
    int count = totals.length;
    return new Estimate(
        Summary.of(totals), compute / count, decode / count, downlink / count, products / count);
  }
}
