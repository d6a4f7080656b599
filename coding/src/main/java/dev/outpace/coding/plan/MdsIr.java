package dev.outpace.coding.plan;

import java.util.List;
import java.util.Set;

/** One long MDS code with irregular repetition and partial results. */
final class MdsIr implements Scheme {
  @Override
  public String name() {
    return "mds-ir";
  }

  @Override
  public Set<Knob> knobs() {
    return Set.of(Knob.OUTER_RATE, Knob.INNER_RATE, Knob.MIN_PRODUCTS);
  }

  @Override
  public List<Candidate> candidates(DesignProblem brief) {
    Family family = Family.mds(brief, brief.sourceSymbols(Family.mdsSymbolRows(brief)));
    return new CyclicDesigns(brief)
        .codedOrRepetition(
            List.of(family),
            family.source() + brief.edges() > family.longest()
                ? "W has too many rows for one Reed-Solomon code"
                : "the storage has no room for coded rows");
  }
}
