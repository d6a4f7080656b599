package dev.outpace.coding.plan;

import dev.outpace.coding.model.LatencySummary;

/** What the planner minimises. */
public enum Objective {
  MEAN,
  P99;

  double of(LatencySummary latency) {
    return this == MEAN ? latency.mean() : latency.p99();
  }
}
