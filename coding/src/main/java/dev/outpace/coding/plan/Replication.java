package dev.outpace.coding.plan;

import static dev.outpace.coding.plan.Parameters.INNER_RATE;
import static dev.outpace.coding.plan.Parameters.MIN_PRODUCTS;

import java.util.List;

/** Cyclic copies of W with partial results: the paper's schemes at an outer rate of 1. */
final class Replication implements Scheme {
  @Override
  public String name() {
    return "replication";
  }

  @Override
  public String summary() {
    return "Copies of W, with partial results from every node.";
  }

  @Override
  public List<SchemeParameter<?>> parameters() {
    return List.of(INNER_RATE, MIN_PRODUCTS);
  }

  @Override
  public List<Candidate> candidates(DesignProblem problem) {
    return new CyclicDesigns(problem).repetition();
  }
}
