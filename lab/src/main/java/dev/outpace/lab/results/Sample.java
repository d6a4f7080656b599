package dev.outpace.lab.results;

import dev.outpace.coding.model.Percentiles;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/** Measurements of one quantity. A statistic is null where there are too few to support it. */
public final class Sample {
  /** A percentile needs this many values beyond it. */
  private static final int TAIL = 3;

  private final double[] sorted;

  private Sample(double[] sorted) {
    this.sorted = sorted;
  }

  public static <T> Sample of(List<T> items, ToDoubleFunction<T> value) {
    return new Sample(items.stream().mapToDouble(value).sorted().toArray());
  }

  /** Leaves out the items that have no value. */
  static <T> Sample ofKnown(List<T> items, Function<T, @Nullable Double> value) {
    return of(items.stream().map(value).filter(Objects::nonNull).toList(), Double::doubleValue);
  }

  public int size() {
    return sorted.length;
  }

  /** The value with this many before it. */
  public double ranked(int rank) {
    return sorted[rank];
  }

  double sum() {
    return Arrays.stream(sorted).sum();
  }

  @Nullable Double mean() {
    return size() == 0 ? null : sum() / size();
  }

  @Nullable Double max() {
    return size() == 0 ? null : sorted[size() - 1];
  }

  /** Half the width of Student's 95% interval for the mean. */
  @Nullable Double confidence() {
    if (size() < 2) {
      return null;
    }
    double quantile = new TDistribution(size() - 1.0).inverseCumulativeProbability(0.975);
    return quantile * Math.sqrt(StatUtils.variance(sorted) / size());
  }

  /** By nearest rank. */
  @Nullable Double percentile(int percent) {
    if ((long) size() * (100 - percent) < TAIL * 100) {
      return null;
    }
    return Percentiles.nearestRank(sorted, percent);
  }
}
