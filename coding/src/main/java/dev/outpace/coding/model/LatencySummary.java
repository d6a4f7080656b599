package dev.outpace.coding.model;

import java.util.Arrays;

/**
 * Statistics of simulated latencies, in milliseconds.
 *
 * @param confidence half the width of the 95% confidence interval of the mean
 */
public record LatencySummary(double mean, double confidence, double p50, double p95, double p99) {
  /** Summarises two or more independent samples. */
  public static LatencySummary of(double[] samples) {
    double[] sorted = samples.clone();
    Arrays.sort(sorted);
    double mean = Arrays.stream(sorted).sum() / sorted.length;
    double squares = Arrays.stream(sorted).map(value -> (value - mean) * (value - mean)).sum();
    return new LatencySummary(
        mean,
        1.96 * Math.sqrt(squares / (sorted.length - 1) / sorted.length),
        Percentiles.nearestRank(sorted, 50),
        Percentiles.nearestRank(sorted, 95),
        Percentiles.nearestRank(sorted, 99));
  }

  /**
   * Summarises samples that depend on those before them, as waits in a queue do. The interval comes
   * from the means of 20 consecutive parts, which are nearly independent.
   */
  public static LatencySummary ofSeries(double[] series) {
    int parts = Math.min(20, series.length);
    double[] means = new double[parts];
    Arrays.setAll(
        means,
        part ->
            Arrays.stream(series, series.length * part / parts, series.length * (part + 1) / parts)
                .average()
                .orElseThrow());
    LatencySummary all = of(series);
    // Student's quantile for 19 degrees of freedom, in place of the normal one.
    return new LatencySummary(
        all.mean, of(means).confidence * 2.093 / 1.96, all.p50, all.p95, all.p99);
  }

  /** The same percentiles around a mean that is known exactly. */
  public LatencySummary withExactMean(double exact) {
    return new LatencySummary(exact, 0, p50, p95, p99);
  }
}
