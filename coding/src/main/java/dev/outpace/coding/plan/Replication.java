package dev.outpace.coding.plan;

import java.util.List;
import java.util.Set;

/** Cyclic copies of W with partial results: the paper's schemes at an outer rate of 1. */
final class Replication implements Scheme {
  @Override
  public String name() {
    return "replication";
  }

  @Override
  public Set<Knob> knobs() {
    return Set.of(Knob.INNER_RATE, Knob.MIN_PRODUCTS);
  }

  @Override
  public List<Candidate> candidates(DesignProblem brief) {
    return new CyclicDesigns(brief).repetition();
  }
}
