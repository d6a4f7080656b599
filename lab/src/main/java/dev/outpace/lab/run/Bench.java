package dev.outpace.lab.run;

import dev.outpace.deploy.Cluster;
import dev.outpace.lab.experiment.Experiment;
import dev.outpace.lab.experiment.Trial;
import java.io.IOException;
import java.util.List;

/** Runs the points of an experiment on real processes. */
public final class Bench extends Engine {
  /** Later points on the same processes warm up for this fraction of the time. */
  private static final int REWARM_DIVISOR = 3;

  private final Testbed testbed;

  public Bench(Testbed testbed) {
    this.testbed = testbed;
  }

  @Override
  boolean simulated() {
    return false;
  }

  @Override
  Experiment adapt(Experiment experiment) throws IOException {
    return testbed.adapt(experiment);
  }

  @Override
  void check(List<Trial> trials) throws IOException {
    testbed.check(trials);
  }

  @Override
  void run(List<PointPlan> plans, Journal journal, Observer observer, Interruption interruption)
      throws IOException {
    int next = 0;
    while (next < plans.size()) {
      next = runOnOneCluster(plans, next, journal, observer, interruption);
    }
  }

  /** Runs points for as long as they need the same processes, and returns the next. */
  private int runOnOneCluster(
      List<PointPlan> plans,
      int first,
      Journal journal,
      Observer observer,
      Interruption interruption)
      throws IOException {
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
