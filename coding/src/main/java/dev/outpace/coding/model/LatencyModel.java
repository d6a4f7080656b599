package dev.outpace.coding.model;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.policy.Policies;
import dev.outpace.coding.policy.Policy;
import dev.outpace.coding.policy.RecentTimes;
import dev.outpace.coding.policy.Steering;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Schedule;
import dev.outpace.coding.scheme.StoppingSet;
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

  /** Draws that each need rank tests are limited to about this many operations in all. */
  private static final double RANK_TEST_BUDGET = 2e8;

  private static final int FEWEST_DRAWS = 50;
  private static final double[] NO_WAITS = {};

  final Computation computation;

  private final Setting setting;
  private final Schedule schedule;
  private final CodeSpec code;
  private final CostBasis basis;
  private final Policy policy;
  private final StoppingSet set;
  private final ToDoubleFunction<int[]> decoding;
  private final double transmissionNanos;

  /**
   * The same design on ideal links, against which their cost is measured; null if they are ideal.
   */
  private final @Nullable LatencyModel unlinked;

  private LatencyModel(
      Setting setting, Schedule schedule, CodeSpec code, CostBasis basis, Policy asked) {
    if (setting.rows() != schedule.rows() || setting.edges() != schedule.edges()) {
      throw new IllegalArgumentException("the design was made for other rows or edge nodes");
    }
    this.setting = setting;
    this.schedule = schedule;
    this.code = code;
    this.basis = basis;
    policy = Policies.of(schedule, asked);
    transmissionNanos = setting.transmissionNanos();
    set = StoppingSet.of(schedule);
    decoding = basis.decoding(setting, schedule, code, set);
    RankTest rank = code.decodesAtTheStop() ? null : new RankTest(setting, schedule, code, set);
    computation = new Computation(setting, schedule, set, rank, basis, policy);
    unlinked =
        computation.links.ideal()
            ? null
            : new LatencyModel(setting.withLinks(List.of()), schedule, code, basis, policy);
  }

  /** Under the paper's policy, unless the design brings its own. */
  public static LatencyModel of(Setting setting, Design design, CostBasis basis) {
    return of(setting, design.schedule(), design.code(), basis);
  }

  /** Models a design that has not been checked. */
  public static LatencyModel of(
      Setting setting, Schedule schedule, CodeSpec code, CostBasis basis) {
    return new LatencyModel(setting, schedule, code, basis, Policies.ALL);
  }

  /** The same design under another policy, unless it brings its own. */
  public LatencyModel under(Policy asked) {
    return Policies.of(schedule, asked).equals(policy)
        ? this
        : new LatencyModel(setting, schedule, code, basis, asked);
  }

  public Policy policy() {
    return policy;
  }

  /** The latency of the first request of a series. */
  public Latency latency(long[] delayNanos) {
    return latency(delayNanos, new RecentTimes());
  }

  /**
   * The latency of the next request of a series.
   *
   * @param delayNanos the delays as injected, so already stretched by the time scale
   * @param recent what the series remembers, to which this request is added
   */
  public Latency latency(long[] delayNanos, RecentTimes recent) {
    return course(delayNanos, recent).latency();
  }

  /** As {@link #latency(long[], RecentTimes)}, with each node's part in it. */
  public Course course(long[] delayNanos, RecentTimes recent) {
    if (delayNanos.length != setting.edges()) {
      throw new IllegalArgumentException(
          delayNanos.length + " delays for " + setting.edges() + " nodes");
    }
    Latency ideal = unlinked == null ? null : unlinked.latency(delayNanos, recent.copy());
    Steering steering = computation.steering(recent);
    Timeline timeline = computation.alone(delayNanos, steering);
    double stop = computation.stop(timeline);
    if (Double.isInfinite(stop)) {
      throw new BadInputException(
          "All the nodes' products together do not decode; give the code a higher rank.");
    }
    timeline.report(steering, stop);
    steering.end((long) Math.ceil(stop));
    int[] done = timeline.done(stop);
    double handled = computation.handled(timeline, done, stop);
    if (ideal == null) {
      return new Course(this, timeline, done, NO_WAITS, latency(done, handled, 0, 0));
    }
    double compute = Math.min(handled, ideal.computeMillis() * 1e6);
    int decoder = decoder(timeline, done);
    double trip =
        decoder < 0 ? 0 : decoderInputNanos(decoder, done) + computation.links.answer(decoder);
    return new Course(
        this, timeline, done, NO_WAITS, latency(done, compute, handled - compute + trip, 0));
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
        || !policy.equals(Policies.ALL)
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
    double stop = wait * setting.timeScale() + computation.workNanos(0, schedule.queueSymbols(0));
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

  /** The node that decodes: the last sender of those to which the trip pays, or else -1. */
  int decoder(Timeline timeline, int[] done) {
    if (setting.decodeAt() == DecodeSite.USER || schedule.layout().privacy() > 0) {
      return -1;
    }
    DecodingTrip.Load load =
        new DecodingTrip.Load(
            code,
            setting.arithmetic(),
            setting.users(),
            set.keptSymbols(done),
            set.erasedSource(done));
    int decoder = -1;
    for (int node = 0; node < done.length; node++) {
      double trip =
          computation.links.products(node, load.symbols()) + computation.links.answer(node);
      if ((decoder < 0 || timeline.last(done, node) > timeline.last(done, decoder))
          && DecodingTrip.USUAL.pays(load, trip)) {
        decoder = node;
      }
    }
    return decoder;
  }

  /** How long the products for the decoder occupy its link. */
  double decoderInputNanos(int decoder, int[] done) {
    return computation.links.products(decoder, set.keptSymbols(done));
  }
}
