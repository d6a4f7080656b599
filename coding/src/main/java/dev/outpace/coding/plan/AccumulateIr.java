package dev.outpace.coding.plan;

import static dev.outpace.coding.plan.Parameters.INNER_RATE;
import static dev.outpace.coding.plan.Parameters.MIN_PRODUCTS;
import static dev.outpace.coding.plan.Parameters.OUTER_RATE;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.accumulate.AccumulateSpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.scheme.Schedule;
import dev.outpace.coding.scheme.SystematicRule;
import java.util.List;

/**
 * A repeat-accumulate code with irregular repetition and partial results. The paper does not have
 * it. Over GF(p), the overhead, the larger entries and the decoding of {@link RatelessIr}'s LT code
 * cost as much again as the product itself. A systematic code pays them only for the rows that
 * stragglers hold back, but needs more products once most rows of W are missing.
 */
final class AccumulateIr implements Scheme {
  static final String NAME = "accumulate-ir";

  /** The rule waits for a margin of parity rows, so a code with few more would restore nothing. */
  private static final int LEAST_PARITY = 2 * AccumulateSpec.MARGIN;

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public String summary() {
    return "A repeat-accumulate code and copies, with partial results; for int and real.";
  }

  @Override
  public List<SchemeParameter<?>> parameters() {
    return List.of(OUTER_RATE, INNER_RATE, MIN_PRODUCTS);
  }

  @Override
  public boolean supports(Arithmetic arithmetic) {
    return arithmetic == Arithmetic.PRIME;
  }

  @Override
  public boolean insistsOnCode() {
    return true;
  }

  /** The code reads W four times, however long it is. */
  @Override
  public double encodingPasses(Schedule schedule) {
    return schedule.coded() ? 30 + 10 * (1 / schedule.outerRate() - 1) : 0;
  }

  @Override
  public List<Candidate> candidates(DesignProblem problem) {
    if (!supports(problem.setting().arithmetic())) {
      throw new BadInputException(
          NAME
              + " has no code for the field gf2; use --scheme rateless-ir, or --field int if the products are not meant modulo 2.");
    }
    int rows = problem.rows();
    int shortest = rows + LEAST_PARITY;
    int longest = (int) Math.min(CodeSpec.MAX_ROWS, (long) AccumulateSpec.MOST_EXPANSION * rows);
    CyclicDesigns designs = new CyclicDesigns(problem);
    if (shortest > longest) {
      return designs.codedOrRepetition(
          List.of(), "k = " + rows + " is too small for a repeat-accumulate code to help");
    }
    Family family =
        new Family(
            rows,
            1,
            rows,
            shortest,
            longest,
            longest,
            false,
            symbols -> new AccumulateSpec(rows, symbols, 0),
            total ->
                new SystematicRule(AccumulateSpec.OVERHEAD_PERCENT, AccumulateSpec.MARGIN, total));
    return designs.codedOrRepetition(
        List.of(family),
        "the storage has no room for the " + shortest + " rows a repeat-accumulate code needs");
  }
}
