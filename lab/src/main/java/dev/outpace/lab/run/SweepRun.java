package dev.outpace.lab.run;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.model.Costs;
import dev.outpace.lab.experiment.Experiment;
import dev.outpace.lab.experiment.ExperimentCopy;
import dev.outpace.lab.experiment.InputFiles;
import dev.outpace.lab.experiment.Parameter;
import dev.outpace.lab.experiment.Trial;
import dev.outpace.lab.experiment.Trials;
import dev.outpace.lab.results.ResultFolder;
import dev.outpace.lab.results.RunRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs the points of an experiment, live or simulated, and leaves their raw results in a folder.
 */
public final class SweepRun {
  private final Engine engine;
  private final Observer observer;
  private final Experiment whole;
  private final Experiment heeded;
  private final List<Trial> trials;
  private final InputFiles inputs;
  private final EarlierPoints earlier;

  /**
   * Reads and checks every point.
   *
   * @param resumed results whose finished points are kept and not run again
   */
  public SweepRun(
      Engine engine,
      Experiment given,
      Trials reader,
      @Nullable ResultFolder resumed,
      Observer observer)
      throws IOException {
    this.engine = engine;
    this.observer = observer;
    String seed =
        resumed != null
            ? resumed.readRun().seed()
            : Integer.toString(ThreadLocalRandom.current().nextInt(1_000_000_000));
    whole = engine.adapt(given).defaultingTo(Map.of(Parameter.SEED, seed));
    heeded = engine.simulated() ? whole.inTheModel() : whole.onACluster();
    List<String> ignored = new ArrayList<>(whole.keys());
    ignored.removeAll(heeded.keys());
    if (!ignored.isEmpty()) {
      observer.notice(
          "Ignored, since they apply only to a %s: %s."
              .formatted(
                  engine.simulated() ? "cluster" : "simulation", String.join(", ", ignored)));
    }
    trials = reader.of(heeded);
    inputs = new InputFiles(heeded, trials);
    earlier =
        resumed == null
            ? EarlierPoints.NONE
            : EarlierPoints.in(resumed, trials, inputs, engine.simulated());
  }

  /**
   * Throws only if nothing was measured. A later failure or an interruption is recorded as the
   * run's ending, so that what was measured still gets its report.
   */
  public void run(ResultFolder folder, Map<Arithmetic, Costs> costs, Interruption interruption)
      throws IOException {
    List<Trial> missing = trials.stream().filter(trial -> !earlier.has(trial)).toList();
    if (missing.size() < trials.size()) {
      observer.notice(
          "Resuming: %d of %d points are done."
              .formatted(trials.size() - missing.size(), trials.size()));
    }
    engine.check(missing);
    List<PointPlan> plans = plan(missing, costs, interruption);
    List<String> seeds =
        trials.stream().map(each -> Long.toString(each.seed())).distinct().toList();
    observer.notice((seeds.size() == 1 ? "Seed: " : "Seeds: ") + String.join(", ", seeds));
    ExperimentCopy copy = new ExperimentCopy(whole, inputs, folder.path(), observer::notice);
    try (Journal journal =
        new Journal(folder, heeded, trials, inputs, copy, earlier, engine.simulated())) {
      try {
        engine.run(plans, journal, observer, interruption);
        journal.end(RunRecord.COMPLETE);
      } catch (IOException | RuntimeException e) {
        if (!journal.begun()) {
          throw e;
        }
        journal.end(e.getMessage() == null ? e.toString() : e.getMessage());
      } finally {
        observer.end();
      }
    }
  }

  /** Plans every design, and refuses what cannot work, before anything is started. */
  private List<PointPlan> plan(
      List<Trial> missing, Map<Arithmetic, Costs> costs, Interruption interruption) {
    Set<String> said = new HashSet<>();
    Consumer<String> once =
        notice -> {
          if (said.add(notice)) {
            observer.notice(notice);
          }
        };
    int points = trials.stream().mapToInt(Trial::point).max().orElseThrow();
    int seeds = trials.stream().mapToInt(Trial::repeat).max().orElseThrow();
    Map<List<Object>, List<Arm>> arms = new HashMap<>();
    List<PointPlan> plans = new ArrayList<>();
    for (Trial trial : missing) {
      interruption.check();
      String name =
          (points == 1 ? "" : " point %d of %d".formatted(trial.point(), points))
              + (seeds == 1 ? "" : " with seed %d of %d".formatted(trial.repeat(), seeds));
      // The seed plays no part in planning, so all seeds of a point run the same designs, unless
      // it is a placeholder in the name of a file.
      PointPlan plan =
          PointPlan.of(
              name,
              trial,
              arms.computeIfAbsent(
                  List.of(trial.point(), trial.designs()),
                  unused -> Arm.plan(trial, engine.simulated(), costs, once)));
      plan.overloads()
          .forEach(
              (scheme, sentence) -> {
                if (said.add(trial.point() + " " + scheme)) {
                  once.accept(sentence);
                }
              });
      plans.add(plan);
    }
    return plans;
  }
}
