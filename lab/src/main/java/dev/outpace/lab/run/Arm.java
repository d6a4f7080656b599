package dev.outpace.lab.run;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.model.LatencyModel;
import dev.outpace.coding.model.LowerBound;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.plan.Planned;
import dev.outpace.coding.plan.Planner;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.coding.scheme.Design;
import dev.outpace.lab.experiment.Trial;
import dev.outpace.lab.results.RunRecord;
import dev.outpace.lab.results.Variant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * A variant at one point, with its design and the figures that its requests are set beside.
 *
 * @param index its place among the arms of the point
 */
record Arm(int index, Variant variant, Design design, LatencyModel model, LowerBound bound) {
  /** Fast enough to leave only the delays in the model of an unpaced cluster. */
  private static final double UNPACED_SPEED = 1e6;

  static List<Arm> plan(Trial trial, Map<Arithmetic, Costs> costs, Consumer<String> notices) {
    Arithmetic arithmetic = trial.field().arithmetic();
    CostBasis paper = CostBasis.paper();
    List<Arm> arms = new ArrayList<>();
    for (Variant variant : trial.variants()) {
      Setting setting =
          trial
              .setting()
              .withDecodeAt(variant.decodeAt().equals("user") ? DecodeSite.USER : DecodeSite.EDGE);
      setting = trial.paced() ? setting : setting.withoutDownlink();
      Planned planned =
          Planner.best(
              setting,
              trial.design().withScheme(variant.scheme()),
              costs.getOrDefault(arithmetic, Costs.defaults(arithmetic)));
      planned.notices().forEach(notices);
      if (!trial.paced()) {
        setting = setting.withSpeeds(Collections.nCopies(setting.edges(), UNPACED_SPEED));
      }
      arms.add(
          new Arm(
              arms.size(),
              variant,
              planned.design(),
              LatencyModel.of(setting, planned.design(), paper),
              LowerBound.of(setting)));
    }
    return arms;
  }

  RunRecord.Design describe() {
    return new RunRecord.Design(
        variant,
        design.scheme(),
        design.outerRate(),
        design.innerRate(),
        design.longestQueueRows(),
        design.toleratedFailures());
  }
}
