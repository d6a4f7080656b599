package dev.outpace.coding.model;

import java.util.Arrays;

/**
 * Statistics of simulated latencies, in milliseconds.
 *
 * @param confidence half the width of the 95% confidence interval of the mean
 */
public record Summary(double mean, double confidence, double p50, double p95, double p99) {
  /** Summarises two or more independent samples. */
  public static Summary of(double[] samples) {
    double[] sorted = samples.clone();
    Arrays.sort(sorted);
    double mean = Arrays.stream(sorted).sum() / sorted.length;
    double squares = Arrays.stream(sorted).map(value -> (value - mean) * (value - mean)).sum();
    return new Summary(
        mean,
        1.96 * Math.sqrt(squares / (sorted.length - 1) / sorted.length),
        percentile(sorted, 50),
        percentile(sorted, 95),
        percentile(sorted, 99));
  }

  /** The same percentiles around a mean that is known exactly. */
  public Summary withExactMean(double exact) {
    return new Summary(exact, 0, p50, p95, p99);
  }

  /** By nearest rank. */
  static double percentile(double[] sorted, int percent) {
    return sorted[(int) (((long) sorted.length * percent + 99) / 100) - 1];
  }
}
