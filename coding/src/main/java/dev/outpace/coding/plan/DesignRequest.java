package dev.outpace.coding.plan;

import dev.outpace.coding.BadInputException;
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
    long codeSeed) {
  public DesignRequest {
    Schemes.check(scheme);
    require(outerRate == null || (outerRate > 0 && outerRate <= 1), Knob.OUTER_RATE, outerRate);
    require(innerRate == null || (innerRate > 0 && innerRate <= 1), Knob.INNER_RATE, innerRate);
    require(minProducts == null || minProducts > 0, Knob.MIN_PRODUCTS, minProducts);
    require(waitFor == null || waitFor > 0, Knob.WAIT_FOR, waitFor);
    require(overhead == null || (overhead >= 0 && overhead <= 10), Knob.OVERHEAD, overhead);
    require(blockRows == null || blockRows > 0, Knob.BLOCK_ROWS, blockRows);
    require(hedgeAfter == null || !hedgeAfter.isNegative(), Knob.HEDGE_AFTER, hedgeAfter);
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
        seed);
  }

  private static void require(boolean valid, Knob knob, @Nullable Object value) {
    if (!valid) {
      throw new BadInputException(knob.flag + " is " + value + "; give " + knob.range + ".");
    }
  }
}
