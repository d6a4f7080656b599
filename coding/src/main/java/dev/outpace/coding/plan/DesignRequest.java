package dev.outpace.coding.plan;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What a user asks of the planner. Whatever is null is the planner's choice.
 *
 * @param scheme one of {@link Schemes#names}, or {@link Schemes#AUTO}
 * @param outerRate the paper's Ro
 * @param innerRate the paper's Ri
 * @param minProducts the paper's p, in rows
 * @param waitFor the paper's ξ
 * @param overhead the paper's φ′/k
 * @param hedgeAfter before the time scale; null follows the 95th percentile
 * @param codeSeed the first seed to try for an LT code
 */
public record DesignRequest(
    String scheme,
    @Nullable Double outerRate,
    @Nullable Double innerRate,
    @Nullable Integer minProducts,
    @Nullable Integer waitFor,
    @Nullable Double overhead,
    @Nullable Integer blockRows,
    @Nullable Duration hedgeAfter,
    Objective objective,
    long codeSeed,
    LtRequest lt) {
  public DesignRequest {
    Schemes.check(scheme);
    Knob.OUTER_RATE.require(outerRate == null || (outerRate > 0 && outerRate <= 1), outerRate);
    Knob.INNER_RATE.require(innerRate == null || (innerRate > 0 && innerRate <= 1), innerRate);
    Knob.MIN_PRODUCTS.require(minProducts == null || minProducts > 0, minProducts);
    Knob.WAIT_FOR.require(waitFor == null || waitFor > 0, waitFor);
    Knob.OVERHEAD.require(overhead == null || (overhead >= 0 && overhead <= 10), overhead);
    Knob.BLOCK_ROWS.require(blockRows == null || blockRows > 0, blockRows);
    Knob.HEDGE_AFTER.require(hedgeAfter == null || !hedgeAfter.isNegative(), hedgeAfter);
  }

  /** Leaves the LT code's distribution to the planner. */
  public DesignRequest(
      String scheme,
      @Nullable Double outerRate,
      @Nullable Double innerRate,
      @Nullable Integer minProducts,
      @Nullable Integer waitFor,
      @Nullable Double overhead,
      @Nullable Integer blockRows,
      @Nullable Duration hedgeAfter,
      Objective objective,
      long codeSeed) {
    this(
        scheme,
        outerRate,
        innerRate,
        minProducts,
        waitFor,
        overhead,
        blockRows,
        hedgeAfter,
        objective,
        codeSeed,
        LtRequest.ANY);
  }

  /** Leaves everything but the scheme to the planner, which minimises the mean. */
  public static DesignRequest of(String scheme) {
    return new DesignRequest(scheme, null, null, null, null, null, null, null, Objective.MEAN, 0);
  }

  public DesignRequest withScheme(String name) {
    return with(name, objective, codeSeed);
  }

  public DesignRequest withObjective(Objective value) {
    return with(scheme, value, codeSeed);
  }

  public DesignRequest withCodeSeed(long value) {
    return with(scheme, objective, value);
  }

  private DesignRequest with(String name, Objective goal, long seed) {
    return new DesignRequest(
        name,
        outerRate,
        innerRate,
        minProducts,
        waitFor,
        overhead,
        blockRows,
        hedgeAfter,
        goal,
        seed,
        lt);
  }
}
