package dev.outpace.coding.plan;

import static dev.outpace.coding.plan.Parameters.INNER_RATE;
import static dev.outpace.coding.plan.Parameters.MIN_PRODUCTS;
import static dev.outpace.coding.plan.Parameters.OUTER_RATE;

import java.util.List;

/**
 * One long MDS code with irregular repetition and partial results: Section V, equations (16) and
 * (17).
 */
final class MdsIr implements Scheme {
  @Override
  public String name() {
    return "mds-ir";
  }

  @Override
  public String summary() {
    return "One long Reed-Solomon code and copies, with partial results (Section V).";
  }

  @Override
  public List<SchemeParameter<?>> parameters() {
    return List.of(OUTER_RATE, INNER_RATE, MIN_PRODUCTS, Parameters.DECODER);
  }

  @Override
  public double codeAllowance(DesignRequest request) {
    return Family.mdsAllowance(request);
  }

  @Override
  public List<Candidate> candidates(DesignProblem problem) {
    Family family = Family.mds(problem, problem.sourceSymbols(Family.mdsSymbolRows(problem)));
    return new CyclicDesigns(problem)
        .codedOrRepetition(
            List.of(family),
            family.source() + problem.edges() > family.longest()
                ? "W has too many rows for one Reed-Solomon code"
                : "the storage has no room for coded rows");
  }
}
