package dev.outpace.lab.run;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.model.LatencyModel;
import dev.outpace.coding.model.LowerBound;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.plan.DesignRequest;
import dev.outpace.coding.plan.Planned;
import dev.outpace.coding.plan.Planner;
import dev.outpace.coding.plan.Storage;
import dev.outpace.coding.policy.Policies;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.coding.scheme.Design;
import dev.outpace.lab.experiment.Trial;
import dev.outpace.lab.results.Variant;
import dev.outpace.v1.Terms;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * A variant at one point, with its design and the figures that its requests are set beside.
 *
 * @param index its place among the arms of the point
 * @param model of the cluster as it is emulated
 * @param paper the paper's equations at the paper's costs, whatever is emulated
 */
record Arm(
    int index,
    Variant variant,
    Planned planned,
    LatencyModel model,
    LatencyModel paper,
    LowerBound bound) {
  /** Fast enough to leave only the delays and links in the model of an unpaced cluster. */
  private static final double UNPACED_SPEED = 1e6;

  /**
   * Designs are those that a cluster would load, modelled at the paper's costs, unless a simulation
   * asks for other costs. One without a pace has only this machine's to go by.
   */
  static List<Arm> plan(
      Trial trial, boolean simulated, Map<Arithmetic, Costs> costs, Consumer<String> notices) {
    boolean built = simulated && (trial.costsAre("built") || !trial.paced());
    Arithmetic arithmetic = trial.field().arithmetic();
    Costs machine = costs.getOrDefault(arithmetic, Costs.defaults(arithmetic));
    List<Arm> arms = new ArrayList<>();
    for (Variant variant : trial.variants()) {
      Setting given =
          trial
              .setting()
              .withDecodeAt(variant.decodeAt().equals("user") ? DecodeSite.USER : DecodeSite.EDGE);
      Setting setting = trial.paced() ? given : given.withoutDownlink();
      Setting plannedFor =
          trial.paced()
              ? setting.withRate(trial.load().plannedRate())
              : setting.atFullSpeed(machine);
      DesignRequest request = Objects.requireNonNull(trial.designs().get(variant.scheme()));
      Planned planned =
          simulated && trial.costsAre("paper")
              ? Planner.asInThePaper(plannedFor, request)
              : Planner.best(plannedFor, request, machine);
      planned.notices().forEach(notices);
      Design design = planned.design();
      if (!trial.paced()) {
        setting =
            built
                ? plannedFor
                : setting.withSpeeds(Collections.nCopies(setting.edges(), UNPACED_SPEED));
      }
      LatencyModel model =
          LatencyModel.of(setting, design, built ? CostBasis.built(machine) : CostBasis.paper())
              .under(Policies.named(variant.policy()));
      // A design that brings its own policy is run once, however many were asked for.
      Variant actual = variant.withPolicy(model.policy().name());
      if (arms.stream().anyMatch(arm -> arm.variant().equals(actual))) {
        continue;
      }
      arms.add(
          new Arm(
              arms.size(),
              actual,
              planned,
              model,
              LatencyModel.of(given.withLinks(List.of()), design, CostBasis.asPrinted()),
              LowerBound.of(Storage.covering(setting, design.schedule()))));
    }
    return arms;
  }

  /** What its requests say, beside their emulation and their group. */
  Terms.Builder terms() {
    return Terms.newBuilder()
        .setDecodeAtUser(variant.decodeAt().equals("user"))
        .setStopWhenDecodable(variant.stop().equals("decodable"))
        .setPolicy(Policies.names().contains(variant.policy()) ? variant.policy() : "");
  }

  Design design() {
    return planned.design();
  }
}
