package dev.outpace.lab.run;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.model.Costs;
import dev.outpace.deploy.Cluster;
import dev.outpace.lab.experiment.Experiment;
import dev.outpace.lab.experiment.Trial;
import dev.outpace.lab.results.ResultFolder;
import dev.outpace.lab.results.RunRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Runs the points of an experiment, and leaves their raw results in a folder. */
public final class Bench {
  /** Later points on the same processes warm up for this fraction of the time. */
  private static final int REWARM_DIVISOR = 3;

  private final Testbed testbed;
  private final Observer observer;
  private final Interruption interruption;
  private final List<PointPlan> plans = new ArrayList<>();

  /** Plans every design, and refuses what cannot work, before anything is started. */
  public Bench(
      List<Trial> trials,
      Testbed testbed,
      Map<Arithmetic, Costs> costs,
      Observer observer,
      Interruption interruption)
      throws IOException {
    this.testbed = testbed;
    this.observer = observer;
    this.interruption = interruption;
    testbed.check(trials);
    Set<String> said = new HashSet<>();
    Consumer<String> once =
        notice -> {
          if (said.add(notice)) {
            observer.notice(notice);
          }
        };
    int points = trials.stream().mapToInt(Trial::point).max().orElseThrow();
    int seeds = trials.stream().mapToInt(Trial::repeat).max().orElseThrow();
    Map<Integer, List<Arm>> arms = new HashMap<>();
    for (Trial trial : trials) {
      interruption.check();
      String name =
          (points == 1 ? "" : " point %d of %d".formatted(trial.point(), points))
              + (seeds == 1 ? "" : " with seed %d of %d".formatted(trial.repeat(), seeds));
      // The seed plays no part in planning, so all seeds of a point run the same designs.
      PointPlan plan =
          PointPlan.of(
              name,
              trial,
              arms.computeIfAbsent(trial.point(), point -> Arm.plan(trial, costs, once)));
      plan.overloads()
          .forEach(
              (scheme, sentence) -> {
                if (said.add(trial.point() + " " + scheme)) {
                  once.accept(sentence);
                }
              });
      plans.add(plan);
    }
  }

  /**
   * Throws only if nothing was measured. A later failure or an interruption is recorded as the
   * run's ending, so that what was measured still gets its report.
   */
  public void run(Experiment experiment, ResultFolder folder) throws IOException {
    List<Trial> trials = plans.stream().map(PointPlan::trial).toList();
    try (Journal journal = new Journal(folder, experiment, trials)) {
      try {
        int next = 0;
        while (next < plans.size()) {
          next = runOnOneCluster(next, journal);
        }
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

  /** Runs points for as long as they need the same processes, and returns the next. */
  private int runOnOneCluster(int first, Journal journal) throws IOException {
    Trial head = plans.get(first).trial();
    try (Cluster cluster = testbed.open(head, observer)) {
      cluster.beforeShutdown(interruption::requestAndWait);
      Users users = new Users(cluster, head.userProcesses(), interruption);
      int at = first;
      while (at < plans.size() && processes(plans.get(at).trial()).equals(processes(head))) {
        PointPlan plan = plans.get(at);
        try (LoadedModels models = new LoadedModels(cluster.connection(), observer)) {
          models.load(plan.trial(), plan.arms(), interruption);
          observer.end();
          PointRun point = new PointRun(plan, cluster, models, journal, observer);
          RequestRun.Route route = point.prepare(users, at == first);
          boolean cold = at == first || !plans.get(at - 1).trial().faults().isEmpty();
          point.warmUp(route, plan.trial().warmUp().dividedBy(cold ? 1 : REWARM_DIVISOR));
          point.measure(route);
        }
        at++;
      }
      return at;
    }
  }

  /**
   * Equal for points that can share warm processes. Each seed gets its own, since two starts of the
   * same JVMs differ, and an interval should show that.
   */
  private static List<Object> processes(Trial trial) {
    return List.of(
        trial.repeat(),
        trial.coordinators(),
        trial.setting().edges(),
        trial.setting().users(),
        trial.edgeProcesses(),
        trial.threads(),
        trial.userProcesses(),
        trial.field().arithmetic());
  }
}
