package dev.outpace.coding.plan;

import dev.outpace.coding.code.lt.LtTuning;
import org.jspecify.annotations.Nullable;

/**
 * What a user asks of an LT code. Whatever is null is the planner's choice.
 *
 * @param spike the paper's γ
 * @param zeta the paper's ζ
 * @param failureTarget the paper's Pf
 */
public record LtRequest(
    @Nullable Integer spike, @Nullable Double zeta, @Nullable Double failureTarget) {
  static final LtRequest ANY = new LtRequest(null, null, null);

  public LtRequest {
    Knob.SPIKE.require(spike == null || spike > 0, spike);
    Knob.ZETA.require(zeta == null || (zeta >= 1e-300 && zeta < 1), zeta);
    Knob.FAILURE_TARGET.require(
        failureTarget == null || (failureTarget >= 1e-12 && failureTarget <= 0.5), failureTarget);
  }

  double target() {
    return failureTarget == null ? LtTuning.TARGET : failureTarget;
  }

  boolean setsDistribution() {
    return spike != null || zeta != null;
  }
}
