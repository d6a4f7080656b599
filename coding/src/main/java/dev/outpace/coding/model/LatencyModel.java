package dev.outpace.coding.model;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Hedge;
import dev.outpace.coding.scheme.Schedule;
import dev.outpace.coding.scheme.StoppingSet;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The latency of one design for given delays, on an idle cluster: τ = Lc + Ldec + Ld, which is
 * equation (9) for decoding at the user and (10) at the edge. {@link ClusterQueue} adds the waiting
 * behind other requests. Safe for many threads.
 */
public final class LatencyModel {
  private static final int HEDGE_SAMPLES = 20_000;

  /** Draws that each need rank tests are limited to about this many operations in all. */
  private static final double RANK_TEST_BUDGET = 2e8;

  private static final int FEWEST_DRAWS = 50;

  final Computation computation;

  /** When the tails of the queues are released on an idle cluster; 0 without a hedge. */
  final double hedgeNanos;

  private final Setting setting;
  private final Schedule schedule;
  private final CodeSpec code;
  private final CostBasis basis;
  private final StoppingSet set;
  private final ToDoubleFunction<int[]> decoding;
  private final double transmissionNanos;

  /**
   * The same design on ideal links, against which their cost is measured; null if they are ideal.
   */
  private final @Nullable LatencyModel unlinked;

  private LatencyModel(Setting setting, Schedule schedule, CodeSpec code, CostBasis basis) {
    if (setting.rows() != schedule.rows() || setting.edges() != schedule.edges()) {
      throw new IllegalArgumentException("the design was made for other rows or edge nodes");
    }
    this.setting = setting;
    this.schedule = schedule;
    this.code = code;
    this.basis = basis;
    transmissionNanos = setting.transmissionNanos();
    set = StoppingSet.of(schedule);
    decoding = basis.decoding(setting, schedule, code, set);
    RankTest rank = code.decodesAtTheStop() ? null : new RankTest(setting, schedule, code, set);
    computation = new Computation(setting, schedule, set, rank, basis);
    Hedge hedge = schedule.hedge();
    hedgeNanos =
        hedge == null ? 0 : hedge.afterNanos() > 0 ? (double) hedge.afterNanos() : slowHeadNanos();
    unlinked =
        computation.links.ideal()
            ? null
            : new LatencyModel(setting.withLinks(List.of()), schedule, code, basis);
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
    if (delayNanos.length != setting.edges()) {
      throw new IllegalArgumentException(
          delayNanos.length + " delays for " + setting.edges() + " nodes");
    }
    Timeline timeline = computation.alone(delayNanos, hedgeNanos);
    double stop = computation.stop(timeline);
    if (Double.isInfinite(stop)) {
      throw new BadInputException(
          "All the nodes' products together do not decode; give the code a higher rank.");
    }
    int[] done = timeline.done(stop);
    double handled = computation.handled(timeline, done, stop);
    if (unlinked == null) {
      return latency(done, handled, 0, 0);
    }
    double compute = Math.min(handled, unlinked.latency(delayNanos).computeMillis() * 1e6);
    int decoder = decoder(timeline, done);
    double trip =
        decoder < 0 ? 0 : decoderInputNanos(decoder, done) + computation.links.answer(decoder);
    return latency(done, compute, handled - compute + trip, 0);
  }

  /** How many draws take a few seconds; unlimited unless each needs a test of rank. */
  public int affordableDraws() {
    if (code.decodesAtTheStop()) {
      return Integer.MAX_VALUE;
    }
    int source = schedule.sourceSymbols();
    double planning =
        code.cost(setting.arithmetic(), source).built(new Costs.Sample(source, source)).plan();
    return (int) Math.max(FEWEST_DRAWS, RANK_TEST_BUDGET / Math.max(planning, 100.0 * source));
  }

  /**
   * The exact mean latency of Appendix A, equations (21) and (22), which holds for MDS-R on equal
   * nodes with exponential delays. Only the ξ-th shortest of the e delays is then random:
   *
   * <pre>
   * E[Lc] = β (1/e + 1/(e - 1) + ... + 1/(e - ξ + 1)) + δ k / (Ro Ri e)
   * </pre>
   */
  public OptionalDouble closedFormMillis() {
    OptionalInt finished = schedule.stop().finishedAtStop(schedule);
    if (finished.isEmpty()
        || !schedule.layout().symmetric()
        || !(setting.delays() instanceof RandomDelays.Exponential delays)
        || !setting.speeds().isEmpty()
        || setting.rate() > 0
        || unlinked != null
        || !code.mds()
        || basis.isBuilt()) {
      return OptionalDouble.empty();
    }
    double wait = (double) delays.shift().toNanos();
    int[] done = new int[setting.edges()];
    for (int node = 0; node < finished.getAsInt(); node++) {
      wait += (double) delays.mean().toNanos() / (setting.edges() - node);
      done[node] = schedule.queueSymbols(node);
    }
    double stop = wait * setting.timeScale() + computation.headNanos(0);
    return OptionalDouble.of(latency(done, stop, 0, 0).totalMillis());
  }

  /** The latency of a request that stopped at {@code done}. */
  Latency latency(int[] done, double computeNanos, double linkNanos, double queueNanos) {
    return new Latency(
        computeNanos / 1e6,
        decoding.applyAsDouble(done) / 1e6,
        downlinkNanos(done) / 1e6,
        linkNanos / 1e6,
        queueNanos / 1e6,
        Timeline.total(done) * schedule.symbolRows());
  }

  /** Equation (5) at the user, and (8) at the edge. */
  double downlinkNanos(int[] done) {
    return set.transmissions(setting.decodeAt(), done, setting.users()) * transmissionNanos;
  }

  /** The decoding that comes before the downlink. Users decode after it. */
  double edgeDecodingNanos(int[] done) {
    return setting.decodeAt() == DecodeSite.EDGE ? decoding.applyAsDouble(done) : 0;
  }

  /**
   * The node that decodes: of those whose links will do, the one that sent last. -1 if none does.
   */
  int decoder(Timeline timeline, int[] done) {
    if (setting.decodeAt() == DecodeSite.USER || !code.needsDecoding()) {
      return -1;
    }
    int symbols = set.keptSymbols(done);
    double[] trips = new double[done.length];
    Arrays.setAll(
        trips, node -> computation.links.products(node, symbols) + computation.links.answer(node));
    double quickest = Arrays.stream(trips).min().orElseThrow();
    int decoder = -1;
    for (int node = 0; node < done.length; node++) {
      if (Link.goodForDecoding(trips[node], quickest)
          && (decoder < 0 || timeline.last(done, node) > timeline.last(done, decoder))) {
        decoder = node;
      }
    }
    return decoder;
  }

  /** How long the products for the decoder occupy its link. */
  double decoderInputNanos(int decoder, int[] done) {
    return computation.links.products(decoder, set.keptSymbols(done));
  }

  /** The 95th percentile of the time that the head of a queue takes, over all nodes. */
  private double slowHeadNanos() {
    int edges = setting.edges();
    double[] times = new double[HEDGE_SAMPLES / edges * edges];
    for (int draw = 0; draw < times.length / edges; draw++) {
      long[] delays = setting.delayNanos(draw, draw);
      for (int node = 0; node < edges; node++) {
        times[draw * edges + node] = computation.idleHeadNanos(node, delays[node]);
      }
    }
    Arrays.sort(times);
    return Percentiles.nearestRank(times, 95);
  }
}
