package dev.outpace.coding.plan;

import dev.outpace.coding.model.Summary;

/** What the planner minimises. */
public enum Objective {
  MEAN,
  P99;

  double of(Summary latency) {
    return this == MEAN ? latency.mean() : latency.p99();
  }
}
