package dev.outpace.coding.model;

import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The total latency of a design over many draws, and the means of the parts of its {@link Latency}.
 */
public record Estimate(
    LatencySummary total,
    double computeMillis,
    double decodeMillis,
    double downlinkMillis,
    double linkMillis,
    double queueMillis,
    double products) {

  static Estimate of(LatencySummary total, List<Latency> latencies) {
    return new Estimate(
        total,
        mean(latencies, Latency::computeMillis),
        mean(latencies, Latency::decodeMillis),
        mean(latencies, Latency::downlinkMillis),
        mean(latencies, Latency::linkMillis),
        mean(latencies, Latency::queueMillis),
        mean(latencies, latency -> (double) latency.products()));
  }

  private static double mean(List<Latency> latencies, ToDoubleFunction<Latency> part) {
    double sum = 0;
    for (Latency latency : latencies) {
      sum += part.applyAsDouble(latency);
    }
    return sum / latencies.size();
  }

  /** The same estimate with an exact mean. The difference lies in the computation. */
  public Estimate withExactMean(double exact) {
    return new Estimate(
        total.withExactMean(exact),
        exact - decodeMillis - downlinkMillis - linkMillis - queueMillis,
        decodeMillis,
        downlinkMillis,
        linkMillis,
        queueMillis,
        products);
  }
}
