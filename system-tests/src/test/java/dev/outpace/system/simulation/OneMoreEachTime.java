package dev.outpace.system.simulation;

import dev.outpace.coding.policy.BatchProgress;
import dev.outpace.coding.policy.Policies;
import dev.outpace.coding.policy.Policy;

/** A whole toy policy: two nodes start, and every 10 ms one more joins them. */
record OneMoreEachTime() implements Policy {
  static final Policy POLICY = new OneMoreEachTime();

  private static final long GAP_NANOS = 10_000_000;

  static {
    Policies.register(POLICY);
  }

  @Override
  public String name() {
    return "one-more";
  }

  @Override
  public Decision decide(BatchProgress batch) {
    long gaps = batch.nanos() / GAP_NANOS;
    int[] limits = batch.queues();
    for (int node = 0; node < limits.length; node++) {
      limits[node] = node < 2 + gaps ? limits[node] : 0;
    }
    return new Decision(limits, (gaps + 1) * GAP_NANOS);
  }
}
