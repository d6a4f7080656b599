package dev.outpace.coding.policy;

/** Every node runs down its whole queue until it is stopped, as in the paper. */
record WholeQueues() implements Policy {
  @Override
  public String name() {
    return "all";
  }

  @Override
  public Decision decide(BatchProgress batch) {
    return new Decision(batch.queues(), NEVER);
  }
}
