package dev.outpace.coding.plan;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.privacy.PrivateLayout;
import dev.outpace.coding.scheme.Hedge;
import dev.outpace.coding.scheme.Layout;
import dev.outpace.coding.scheme.Schedule;
import dev.outpace.coding.scheme.StopRule;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a scheme is asked to design for, with the sums on storage that all schemes share.
 *
 * @param built whether the designs are for a cluster, rather than for the paper's model
 * @param reduced whether the setting has less storage than the user allowed
 */
public record DesignProblem(
    Setting setting, DesignRequest request, boolean built, boolean reduced) {
  /** A rate within this share of a limit is taken to mean the limit, as 0.333 means 1/3. */
  static final double SLACK = 0.005;

  DesignProblem forScheme(Scheme scheme) {
    return new DesignProblem(setting, request.withScheme(scheme), built, reduced);
  }

  /** The problem with limits this share of the way, on a log scale, down to no redundancy. */
  DesignProblem withLessStorage(double way) {
    double factor = StrictMath.pow(leastRate(), way);
    // Rounding up to few digits gives limits that a user can type.
    List<Double> limits =
        IntStream.range(0, edges())
            .mapToDouble(setting::usableStorage)
            .mapToObj(limit -> Math.min(limit, Math.ceil(limit * factor * 1e3 - 1e-6) / 1e3))
            .toList();
    return new DesignProblem(setting.withStorage(limits), request, built, true);
  }

  Nodes nodes() {
    return new Nodes(setting);
  }

  int rows() {
    return setting.rows();
  }

  int edges() {
    return setting.edges();
  }

  int privacy() {
    return request.privacy();
  }

  /** The layout as a design of this problem has it. */
  Layout guarded(Layout layout) {
    return PrivateLayout.of(layout, privacy());
  }

  /** The least product of the two rates that fits the storage: Ro Ri ≥ 1 / (eμ), by (1). */
  double leastRate() {
    return 1 / (edges() * setting.usableStorage());
  }

  /** The symbols of this family that each node may store. */
  int[] capacities(Family family) {
    return nodes().capacities(family.source(), family.symbolRows());
  }

  /** The symbols that the largest node may store, for a source of this many. */
  int longestQueue(int sourceSymbols, int symbolRows) {
    return IntStream.of(nodes().capacities(sourceSymbols, symbolRows)).max().orElseThrow();
  }

  /** W in symbols, with its padding. */
  int sourceSymbols(int symbolRows) {
    return nodes().padded(divideUp(rows(), symbolRows), symbolRows);
  }

  /** Why two rates do not fit the storage, in words that follow them. */
  String lackOfStorage(double outerRate, double innerRate) {
    return "needs --storage %s but there is %s%s"
        .formatted(
            Rates.decimal(1 / (outerRate * innerRate * edges())),
            Rates.decimal(setting.usableStorage()),
            setting.equalStorage() ? "" : " on average");
  }

  Candidate candidate(
      Family family, int symbols, Layout layout, StopRule stop, @Nullable Hedge hedge) {
    Schedule schedule =
        new Schedule(
            rows(),
            edges(),
            family.source(),
            symbols,
            family.symbolRows(),
            guarded(layout),
            stop,
            hedge);
    return new Candidate(
        this, schedule, family.code().of(symbols), schedule.toleratedFailures(), List.of());
  }

  /**
   * The complaint about a design that was set by hand.
   *
   * @param nearest flags that work
   */
  BadInputException refusal(String cause, String nearest) {
    return new BadInputException(
        "For %s, %s; the nearest that works is %s.".formatted(request.scheme(), cause, nearest));
  }

  static int divideUp(long value, long divisor) {
    return Math.toIntExact((value + divisor - 1) / divisor);
  }

  static int roundUp(long value, int unit) {
    return Math.multiplyExact(divideUp(value, unit), unit);
  }
}
