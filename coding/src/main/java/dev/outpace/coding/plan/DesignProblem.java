package dev.outpace.coding.plan;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.scheme.Hedge;
import dev.outpace.coding.scheme.Layout;
import dev.outpace.coding.scheme.Schedule;
import dev.outpace.coding.scheme.StopRule;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a scheme is asked to design for, with the sums on storage that all schemes share.
 *
 * @param built whether the designs are for a cluster, rather than for the paper's model
 */
public record DesignProblem(Setting setting, DesignRequest request, boolean built) {
  /** A rate within this share of a limit is taken to mean the limit, as 0.333 means 1/3. */
  static final double SLACK = 0.005;

  private static final double ROUNDING = 1e-12;

  DesignProblem forScheme(Scheme scheme) {
    return new DesignProblem(setting, request.withScheme(scheme), built);
  }

  int rows() {
    return setting.rows();
  }

  int edges() {
    return setting.edges();
  }

  /** The least product of the two rates that fits the storage. */
  double leastRate() {
    return 1 / (edges() * setting.usableStorage());
  }

  /** The symbols that a node may store, for a source of this many. */
  int longestQueue(int sourceSymbols, int symbolRows) {
    return (int)
        Math.min(allowed(sourceSymbols), Integer.MAX_VALUE / ((long) edges() * symbolRows));
  }

  private long allowed(int sourceSymbols) {
    return (long) (setting.usableStorage() * sourceSymbols * (1 + ROUNDING));
  }

  /** The fewest nodes that can hold W between them. */
  int fewestHolders() {
    return (int) Math.ceil((1 - ROUNDING) / setting.usableStorage());
  }

  /** W in symbols, padded until rounding the queues down to whole symbols costs no extra node. */
  int sourceSymbols(int symbolRows) {
    int symbols = divideUp(rows(), symbolRows);
    while (allowed(symbols) * fewestHolders() < symbols) {
      symbols++;
    }
    return symbols;
  }

  Candidate candidate(
      Family family, int symbols, Layout layout, StopRule stop, @Nullable Hedge hedge) {
    Schedule schedule =
        new Schedule(
            rows(), edges(), family.source(), symbols, family.symbolRows(), layout, stop, hedge);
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
