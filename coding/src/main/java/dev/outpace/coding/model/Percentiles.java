package dev.outpace.coding.model;

/** Percentiles, by the one method that every figure uses. */
public final class Percentiles {
  private Percentiles() {}

  /** The least value that at least {@code percent} in a hundred of the values do not exceed. */
  public static double nearestRank(double[] sorted, int percent) {
    return sorted[(int) (((long) sorted.length * percent + 99) / 100) - 1];
  }
}
