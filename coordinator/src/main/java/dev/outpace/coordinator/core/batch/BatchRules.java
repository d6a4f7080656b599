package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.model.DecodingTrip;
import dev.outpace.coding.policy.Policy;
import java.security.SecureRandom;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;

/**
 * What a coordinator's batches go by. It is passed in, so that small tests can reach every path.
 *
 * @param policy for a request that names none
 * @param onPath hears of each turn that a batch takes, and of the batch's policy
 * @param masks hide the vectors of private models, so nobody may predict them; for many threads
 */
public record BatchRules(
    Policy policy, DecodingTrip trip, BiConsumer<BatchPath, Policy> onPath, RandomGenerator masks) {
  public BatchRules(Policy policy, DecodingTrip trip, BiConsumer<BatchPath, Policy> onPath) {
    this(policy, trip, onPath, new SecureRandom());
  }

  public static BatchRules usual(Policy policy) {
    return new BatchRules(policy, DecodingTrip.USUAL, (path, used) -> {});
  }
}
