package dev.outpace.lab.run;

import dev.outpace.coding.BadInputException;
import dev.outpace.lab.experiment.Experiment;
import dev.outpace.lab.experiment.Trial;
import dev.outpace.lab.results.Row;
import dev.outpace.lab.results.RunRecord;
import java.io.IOException;
import java.util.List;

/**
 * Runs the points of an experiment in the latency model. They get the designs, the delays and the
 * send times that {@link Bench} gives them, so a request takes what is its model there.
 */
public final class Simulation extends Engine {
  /** What a request takes in memory while its report is made: by itself, and for each node. */
  private static final long ROW_BYTES = 2000;

  private static final long NODE_BYTES = 250;
  private static final RunRecord.WarmUp NO_WARM_UP = new RunRecord.WarmUp(0, 0, 0, 0);

  private double bytes;

  @Override
  boolean simulated() {
    return true;
  }

  @Override
  Experiment adapt(Experiment experiment) {
    return experiment;
  }

  @Override
  void check(List<Trial> trials) {
    double expected = 0;
    for (Trial trial : trials) {
      int variants = trial.variants().size();
      long requests = trial.load().expectedRequests(variants);
      expected +=
          requests == Long.MAX_VALUE ? 0 : (double) requests * variants * bytesOfARow(trial);
    }
    requireMemory(expected);
  }

  private static double bytesOfARow(Trial trial) {
    return (double) (ROW_BYTES + NODE_BYTES * trial.setting().edges());
  }

  private static void requireMemory(double bytes) {
    long heap = Runtime.getRuntime().maxMemory();
    if (bytes > (double) heap) {
      throw new BadInputException(
          "The report of so many requests needs more than the %d MB that Java may use; ask for fewer requests or points, or raise -Xmx in OUTPACE_JAVA_OPTS."
              .formatted(heap >> 20));
    }
  }

  @Override
  void run(List<PointPlan> plans, Journal journal, Observer observer, Interruption interruption)
      throws IOException {
    observer.begin("Simulating", plans.size());
    long done = 0;
    for (PointPlan plan : plans) {
      journal.put(plan.record(List.of(), NO_WARM_UP, List.of(), null, null));
      long startNanos = 0;
      for (List<Arm> arms : plan.turns()) {
        SimulatedRequests requests = new SimulatedRequests(plan.trial(), arms, startNanos);
        for (Row row; (row = requests.next()) != null; ) {
          interruption.check();
          // A closed loop that runs for a time has as many requests as fit.
          bytes += bytesOfARow(plan.trial());
          requireMemory(bytes);
          journal.add(row, true);
        }
        startNanos = requests.endNanos();
      }
      journal.put(
          plan.record(List.of(), NO_WARM_UP, List.of(), null, new RunRecord.Models(0, List.of())));
      observer.reached(++done);
    }
  }
}
