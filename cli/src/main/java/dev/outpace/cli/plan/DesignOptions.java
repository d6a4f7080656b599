package dev.outpace.cli.plan;

import dev.outpace.cli.common.RateConverter;
import dev.outpace.coding.plan.DesignRequest;
import dev.outpace.coding.plan.LtRequest;
import dev.outpace.coding.plan.Objective;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The parameters of a design that can be set by hand. */
public final class DesignOptions {
  @Option(
      names = "--outer-rate",
      paramLabel = "RATE",
      converter = RateConverter.class,
      description =
          "The rate of the erasure code, Ro, such as 1/3 (default: the planner's choice).")
  @Nullable Double outerRate;

  @Option(
      names = "--inner-rate",
      paramLabel = "RATE",
      converter = RateConverter.class,
      description = "One over the copies of a coded row, Ri (default: the planner's choice).")
  @Nullable Double innerRate;

  @Option(
      names = "--min-products",
      paramLabel = "N",
      description = "The products to wait for in all, p (default: the planner's choice).")
  @Nullable Integer minProducts;

  @Option(
      names = "--wait-for",
      paramLabel = "N",
      description = "The whole nodes that mds-r waits for, xi (default: the planner's choice).")
  @Nullable Integer waitFor;

  @Option(
      names = "--overhead",
      paramLabel = "SHARE",
      converter = RateConverter.class,
      description = "The extra products that rateless-ir collects, phi'/k (default: 0.2).")
  @Nullable Double overhead;

  @Option(
      names = "--block-rows",
      paramLabel = "N",
      description =
          "The rows in a block of bd-ir, a multiple of 8 (default: the planner's choice).")
  @Nullable Integer blockRows;

  @Option(
      names = "--hedge-after",
      paramLabel = "DURATION",
      description = "When hedged starts a copy of late work (default: the observed p95).")
  @Nullable Duration hedgeAfter;

  @Option(
      names = "--spike",
      paramLabel = "DEGREE",
      description =
          "The spike of rateless-ir's robust soliton, gamma (default: the planner's choice).")
  @Nullable Integer spike;

  @Option(
      names = "--zeta",
      paramLabel = "P",
      description = "The robust soliton's other parameter, zeta (default: the planner's choice).")
  @Nullable Double zeta;

  @Option(
      names = "--failure-target",
      paramLabel = "P",
      description = "How often rateless-ir may need more than its overhead, P_f (default: 1e-5).")
  @Nullable Double failureTarget;

  @Option(
      names = "--objective",
      paramLabel = "mean|p99",
      description = "The latency that the planner minimises (default: mean).")
  Objective objective = Objective.MEAN;

  public DesignRequest request(String scheme) {
    return new DesignRequest(
        scheme,
        outerRate,
        innerRate,
        minProducts,
        waitFor,
        overhead,
        blockRows,
        hedgeAfter,
        objective,
        0,
        new LtRequest(spike, zeta, failureTarget));
  }
}
