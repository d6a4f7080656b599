package dev.outpace.coding.plan;

import dev.outpace.coding.scheme.CountsRule;
import java.util.List;

/** Each node holds its share of W, and the slowest decides. */
final class Uncoded implements Scheme {
  @Override
  public String name() {
    return "uncoded";
  }

  @Override
  public String summary() {
    return "Each node holds its share of W, and the slowest decides.";
  }

  @Override
  public List<SchemeParameter<?>> parameters() {
    return List.of();
  }

  @Override
  public List<Candidate> candidates(DesignProblem problem) {
    Family family = Family.identity(problem, problem.edges());
    int rows = family.source();
    double stored = rows * (problem.privacy() + 1.0);
    return problem.nodes().layouts(problem.capacities(family), rows, stored).stream()
        .map(
            layout ->
                problem.candidate(family, rows, layout, new CountsRule(rows, rows, false), null))
        .toList();
  }

  @Override
  public boolean redundant() {
    return false;
  }
}
