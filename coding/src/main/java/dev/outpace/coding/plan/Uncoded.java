package dev.outpace.coding.plan;

import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.Layout;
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
    Layout layout = new CyclicLayout(rows / problem.edges());
    return List.of(
        problem.candidate(family, rows, layout, new CountsRule(rows, rows, false), null));
  }

  @Override
  public boolean redundant() {
    return false;
  }
}
