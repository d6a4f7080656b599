package dev.outpace.coding.plan;

import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.model.Setting;
import java.util.List;

/** Chooses the design that a cluster runs. */
public final class Planner {
  private Planner() {}

  /**
   * The best design at the costs of the codes as built; among near equals, the one that survives
   * the most failures. The same arguments always give the same design.
   *
   * @throws dev.outpace.coding.BadInputException if what was set by hand cannot work
   */
  public static Planned best(Setting setting, DesignRequest request, Costs costs) {
    Candidate choice = new Search(setting, request, CostBasis.built(costs)).ranked().get(0);
    if (request.definition().contenders().size() > 1) {
      choice = choice.explaining(List.of("The best scheme here is " + choice.scheme() + "."));
    }
    choice = choice.definition().triedOut(choice);
    return planned(choice);
  }

  /** The design that the paper would choose: the best at its costs, whatever it survives. */
  public static Planned asInThePaper(Setting setting, DesignRequest request) {
    return planned(new Shortlist(setting, CostBasis.paper()).best(request));
  }

  private static Planned planned(Candidate choice) {
    return new Planned(
        choice.design(), choice.toleratedFailures(), choice.notices(), choice.explanations());
  }
}
