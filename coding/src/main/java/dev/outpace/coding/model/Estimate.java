package dev.outpace.coding.model;

/** The total latency of a design over many draws, and the means of its parts. */
public record Estimate(
    Summary total,
    double computeMillis,
    double decodeMillis,
    double downlinkMillis,
    double products) {
  /** The same estimate with an exact mean. The difference lies in the computation. */
  public Estimate withExactMean(double exact) {
    return new Estimate(
        total.withExactMean(exact),
        exact - decodeMillis - downlinkMillis,
        decodeMillis,
        downlinkMillis,
        products);
  }
}
