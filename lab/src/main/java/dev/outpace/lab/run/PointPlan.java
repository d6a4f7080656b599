package dev.outpace.lab.run;

import dev.outpace.coding.model.ClusterQueue;
import dev.outpace.coding.scheme.Design;
import dev.outpace.lab.experiment.Load;
import dev.outpace.lab.experiment.Parameter;
import dev.outpace.lab.experiment.Trial;
import dev.outpace.lab.results.RunRecord;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One point under one seed, before it is run.
 *
 * @param name as progress shows it; empty if the experiment has nothing else
 * @param designs those of the arms, as the results record them
 */
record PointPlan(String name, Trial trial, List<Arm> arms, List<RunRecord.Design> designs) {
  private static final int MOST_DRAWS = 20_000;

  /** For a closed loop that runs for a time, and so for an unknown number of requests. */
  private static final int OPEN_ENDED_DRAWS = 2000;

  static PointPlan of(String name, Trial trial, List<Arm> arms) {
    double[] capacities =
        arms.stream()
            .mapToDouble(arm -> trial.paced() ? capacity(trial, arm, arms.size()) : Double.NaN)
            .toArray();
    // Arms that share the cluster add up their seconds of work for each request.
    double sharedSeconds = Arrays.stream(capacities).map(each -> 1 / each).average().orElseThrow();
    Load load = trial.load();
    List<RunRecord.Design> designs = new ArrayList<>();
    for (Arm arm : arms) {
      Design design = arm.design();
      double capacity = capacities[arm.index()];
      double seconds = load.interleaved() ? sharedSeconds : 1 / capacity;
      designs.add(
          new RunRecord.Design(
              arm.variant(),
              design.scheme(),
              design.code().kind(),
              design.outerRate(),
              design.innerRate(),
              design.longestQueueRows(),
              arm.planned().toleratedFailures(),
              trial.paced() ? Double.valueOf(capacity) : null,
              trial.paced() && load.open() ? Double.valueOf(load.rate() * seconds) : null));
    }
    return new PointPlan(name, trial, arms, designs);
  }

  /** On the very delays of the run, so that a lucky seed cannot beat its capacity. */
  private static double capacity(Trial trial, Arm arm, int arms) {
    long expected = trial.load().expectedRequests(arms);
    int most = Math.min(MOST_DRAWS, arm.model().affordableDraws());
    long[][] delays =
        new long[(int) Math.min(most, expected == Long.MAX_VALUE ? OPEN_ENDED_DRAWS : expected)][];
    Arrays.setAll(delays, request -> trial.setting().delayNanos(trial.seed(), request));
    return ClusterQueue.capacity(arm.model(), delays);
  }

  /** The arms that run together, for one run after the other. */
  List<List<Arm>> turns() {
    return trial.load().interleaved() ? List.of(arms) : arms.stream().map(List::of).toList();
  }

  /** The point as results record it, with what has become known of it by running it. */
  RunRecord.Point record(
      List<String> kernels,
      RunRecord.WarmUp warmUp,
      List<RunRecord.Fault> faults,
      @Nullable List<RunRecord.Computed> computed,
      RunRecord.@Nullable Models checked) {
    return new RunRecord.Point(
        trial.point(),
        Long.toString(trial.seed()),
        trial.settings(),
        trial.setting().users(),
        trial.gateway(),
        trial.queries(),
        trial.independent(),
        trial.paced(),
        trial.setting().localMillis(),
        kernels,
        designs,
        warmUp,
        faults,
        computed,
        checked);
  }

  /** A sentence for each scheme that will be asked for more than it can serve, by its name. */
  Map<String, String> overloads() {
    Map<String, String> sentences = new LinkedHashMap<>();
    for (RunRecord.Design design : designs) {
      Double load = design.load();
      if (load != null && load >= 1) {
        String name =
            trial.load().interleaved() && arms.size() > 1
                ? "the shared cluster"
                : design.variant().scheme();
        sentences.putIfAbsent(
            name,
            String.format(
                Locale.ROOT,
                "A rate of %s a second is beyond the capacity of %s, about %s; its queue will grow until requests time out.",
                trial.settings().get(Parameter.RATE.key()),
                name,
                BigDecimal.valueOf(trial.load().rate() / load)
                    .round(new MathContext(3))
                    .toPlainString()));
      }
    }
    return sentences;
  }
}
