package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.model.DecodingTrip;
import dev.outpace.coding.policy.Policy;
import java.util.function.BiConsumer;

/**
 * What a coordinator's batches go by. It is passed in, so that small tests can reach every path.
 *
 * @param policy for a request that names none
 * @param onPath hears of each turn that a batch takes, and of the batch's policy
 */
public record BatchRules(Policy policy, DecodingTrip trip, BiConsumer<BatchPath, Policy> onPath) {
  public static BatchRules usual(Policy policy) {
    return new BatchRules(policy, DecodingTrip.USUAL, (path, used) -> {});
  }
}
