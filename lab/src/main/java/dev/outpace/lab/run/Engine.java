package dev.outpace.lab.run;

import dev.outpace.lab.experiment.Experiment;
import dev.outpace.lab.experiment.Trial;
import java.io.IOException;
import java.util.List;

/** What serves the requests of a {@link SweepRun}: real processes, or the latency model. */
public abstract sealed class Engine permits Bench, Simulation {
  abstract boolean simulated();

  /** The experiment with the defaults that this engine sets. */
  abstract Experiment adapt(Experiment experiment) throws IOException;

  /** Refuses points that cannot be run here. */
  abstract void check(List<Trial> trials) throws IOException;

  /** Runs the points in turn, and records them. */
  abstract void run(
      List<PointPlan> plans, Journal journal, Observer observer, Interruption interruption)
      throws IOException;
}
