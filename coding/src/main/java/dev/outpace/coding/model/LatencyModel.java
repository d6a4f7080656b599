package dev.outpace.coding.model;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Hedge;
import dev.outpace.coding.scheme.Schedule;
import dev.outpace.coding.scheme.StoppingSet;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The paper's latency of one design, for given delays. Immutable. */
public final class LatencyModel {
  private static final int HEDGE_SAMPLES = 20_000;

  private final Setting setting;
  private final Schedule schedule;

  private final CostBasis basis;
  private final StoppingSet set;
  private final ToDoubleFunction<int[]> decoding;
  private final double[] steps;
  private final int[] chunks;
  private final int[] queues;
  private final int[] heads;
  private final double hedgeNanos;
  private final double transmissionNanos;

  private LatencyModel(Setting setting, Schedule schedule, CodeSpec code, CostBasis basis) {
    if (setting.rows() != schedule.rows() || setting.edges() != schedule.edges()) {
      throw new IllegalArgumentException("the design was made for other rows or edge nodes");
    }
    this.setting = setting;
    this.schedule = schedule;

    this.basis = basis;
    transmissionNanos = setting.transmissionNanos();
    set = StoppingSet.of(schedule);
    decoding = basis.decoding(setting, schedule, code, set);
    steps = Timeline.steps(setting, schedule.symbolRows());
    chunks = basis.chunks(setting, schedule.symbolRows());
    Hedge hedge = schedule.hedge();
    queues = IntStream.range(0, setting.edges()).map(schedule::queueSymbols).toArray();
    heads = IntStream.range(0, setting.edges()).map(schedule::headSymbols).toArray();
    hedgeNanos =
        hedge == null ? 0 : hedge.afterNanos() > 0 ? (double) hedge.afterNanos() : slowHeadNanos();
  }

  public static LatencyModel of(Setting setting, Design design, CostBasis basis) {
    return of(setting, design.schedule(), design.code(), basis);
  }

  /** Models a design that has not been checked. */
  public static LatencyModel of(
      Setting setting, Schedule schedule, CodeSpec code, CostBasis basis) {
    return new LatencyModel(setting, schedule, code, basis);
  }

  /**
   * The latency of one request.
   *
   * @param delayNanos the delays as injected, so already stretched by the time scale
   */
  public Latency latency(long[] delayNanos) {
    Timeline timeline = new Timeline(delayNanos, steps, chunks, queues, heads);
    if (schedule.hedge() != null) {
      int[] atHedge = timeline.done(hedgeNanos);
      for (int node = 0; node < atHedge.length; node++) {
        if (set.holdsMissing(node, atHedge)) {
          timeline.release(node, hedgeNanos);
        }
      }
    }
    double stop = timeline.earliest(set::contains, schedule.sourceSymbols());
    int[] done = timeline.done(stop);
    return latency(stop + basis.lagNanos(timeline.messages(done), stop - timeline.first()), done);
  }

  /**
   * The exact mean latency where the paper's appendix gives one: for a rule of whole nodes, equal
   * speeds and exponential delays. Only the ξ-th shortest delay is then random.
   */
  public OptionalDouble closedFormMillis() {
    OptionalInt finished = schedule.stop().finishedAtStop(schedule);
    if (finished.isEmpty()
        || !(setting.delays() instanceof RandomDelays.Exponential delays)
        || !setting.speeds().isEmpty()
        || basis.isBuilt()) {
      return OptionalDouble.empty();
    }
    double wait = (double) delays.shift().toNanos();
    int[] done = new int[setting.edges()];
    for (int node = 0; node < finished.getAsInt(); node++) {
      wait += (double) delays.mean().toNanos() / (setting.edges() - node);
      done[node] = queues[0];
    }
    double stop = wait * setting.timeScale() + queues[0] * steps[0];
    return OptionalDouble.of(latency(stop, done).totalMillis());
  }

  private Latency latency(double stopNanos, int[] done) {
    long symbols = Timeline.total(done);
    double transmissions = set.transmissions(setting.decodeAt(), done, setting.users());
    return new Latency(
        stopNanos / 1e6,
        decoding.applyAsDouble(done) / 1e6,
        transmissions * transmissionNanos / 1e6,
        symbols * schedule.symbolRows());
  }

  /** The 95th percentile of the time that the head of a queue takes, over all nodes. */
  private double slowHeadNanos() {
    int edges = setting.edges();
    double[] times = new double[HEDGE_SAMPLES / edges * edges];
    for (int draw = 0; draw < times.length / edges; draw++) {
      long[] delays = setting.delayNanos(draw, draw);
      for (int node = 0; node < edges; node++) {
        times[draw * edges + node] = (double) delays[node] + heads[node] * steps[node];
      }
    }
    Arrays.sort(times);
    return Summary.percentile(times, 95);
  }
}
