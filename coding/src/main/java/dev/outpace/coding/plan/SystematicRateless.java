package dev.outpace.coding.plan;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.accumulate.AccumulateSpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.scheme.SystematicRule;
import java.util.List;

/**
 * The designs of {@link RatelessIr} with a repeat-accumulate code. Over GF(p) an LT code's
 * overhead, its larger entries and its decoding cost as much again as the product itself. A
 * systematic code pays them only for the rows that stragglers hold back.
 */
final class SystematicRateless {
  /** With fewer rows, the code's fixed margin outweighs what it saves. */
  private static final int LEAST_ROWS = 5000;

  private SystematicRateless() {}

  /** The candidates, or none where the code does not suit or the storage has no room for it. */
  static List<Candidate> candidates(DesignProblem problem) {
    int rows = problem.rows();
    if (!problem.built()
        || problem.setting().arithmetic() != Arithmetic.PRIME
        || rows < LEAST_ROWS) {
      return List.of();
    }
    int longest = (int) Math.min(CodeSpec.MAX_ROWS, (long) AccumulateSpec.MOST_EXPANSION * rows);
    Double outerRate = problem.request().get(Parameters.OUTER_RATE);
    if (outerRate != null && outerRate * longest < rows) {
      return List.of();
    }
    Family family =
        new Family(
            rows,
            1,
            rows,
            longest,
            longest,
            false,
            symbols -> new AccumulateSpec(rows, symbols, 0),
            total ->
                new SystematicRule(AccumulateSpec.OVERHEAD_PERCENT, AccumulateSpec.MARGIN, total));
    List<Candidate> designs =
        new CyclicDesigns(problem)
            .codedOrRepetition(List.of(family), "the storage has no room for coded rows").stream()
                .filter(each -> !each.schedule().coded() || hasUsefulParity(each))
                .toList();
    return designs.stream().anyMatch(SystematicRateless::hasUsefulParity) ? designs : List.of();
  }

  private static boolean hasUsefulParity(Candidate candidate) {
    return candidate.code().symbols() - candidate.code().sourceSymbols()
        >= 2 * AccumulateSpec.MARGIN;
  }
}
