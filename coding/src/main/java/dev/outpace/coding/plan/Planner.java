package dev.outpace.coding.plan;

import dev.outpace.coding.code.Code;
import dev.outpace.coding.code.lt.LtSpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.scheme.Assignment;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.StoppingSet;
import java.util.List;

/** Chooses the design that a cluster runs. */
public final class Planner {
  /** Longer LT codes are not tried out, since that would hold up loading. */
  private static final int LONGEST_TRIED = 50_000;

  private static final int PATTERNS_TRIED = 5;
  private static final int SEEDS_TRIED = 8;

  private Planner() {}

  /**
   * The best design at the costs of the codes as built; among near equals, the one that survives
   * the most failures. The same arguments always give the same design.
   *
   * @throws dev.outpace.coding.BadInputException if what was set by hand cannot work
   */
  public static Planned best(Setting setting, DesignRequest request, Costs costs) {
    Candidate choice = new Search(setting, request, CostBasis.built(costs)).ranked().get(0);
    if (request.scheme().equals(Schemes.AUTO)) {
      choice = choice.noting(List.of("The best scheme here is " + choice.scheme() + "."));
    }
    for (int tried = 0; tried < SEEDS_TRIED; tried++) {
      if (!(choice.code() instanceof LtSpec lt)
          || lt.symbols() > LONGEST_TRIED
          || survivorsDecode(choice.design())) {
        break;
      }
      choice =
          choice.withCode(
              new LtSpec(lt.sourceSymbols(), lt.symbols(), lt.spike(), lt.zeta(), lt.seed() + 1));
    }
    return new Planned(choice.design(), choice.notices());
  }

  /**
   * Tries the patterns that come back in every request once nodes are dead. An unlucky seed would
   * fail on them each time, with nothing more to collect.
   */
  private static boolean survivorsDecode(Design design) {
    Code code = design.code().build(Arithmetic.BINARY);
    Assignment assignment = Assignment.of(design);
    StoppingSet set = StoppingSet.of(design);
    int edges = design.edges();
    for (int first = 0; first < Math.min(edges, PATTERNS_TRIED); first++) {
      int[] done = new int[edges];
      for (int i = 0; i < edges - design.toleratedFailures(); i++) {
        done[(first + i) % edges] = design.queueSymbols((first + i) % edges);
      }
      if (code.plan(assignment.symbols(set.all(done))).isEmpty()) {
        return false;
      }
    }
    return true;
  }
}
