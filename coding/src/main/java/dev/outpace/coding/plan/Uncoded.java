package dev.outpace.coding.plan;

import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.Layout;
import java.util.List;
import java.util.Set;

/** Each node holds its share of W, and the slowest decides. */
final class Uncoded implements Scheme {
  @Override
  public String name() {
    return "uncoded";
  }

  @Override
  public Set<Knob> knobs() {
    return Set.of();
  }

  @Override
  public List<Candidate> candidates(DesignProblem brief) {
    Family family = Family.identity(brief, brief.edges());
    int rows = family.source();
    Layout layout = new CyclicLayout(rows / brief.edges());
    return List.of(brief.candidate(family, rows, layout, new CountsRule(rows, rows, false), null));
  }

  @Override
  public boolean redundant() {
    return false;
  }
}
