package dev.outpace.lab.results;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The figures of one variant at one point. Latencies are those of the requests that ended well.
 * docs/results.md defines every field.
 *
 * @param label the scheme, and whatever else tells the variant from the others
 */
public record Result(
    int point,
    Map<String, String> sweep,
    String label,
    String scheme,
    String decodeAt,
    String stop,
    long requests,
    long ok,
    long wrong,
    long timeouts,
    long failed,
    double availability,
    @Nullable Double meanMs,
    @Nullable Double ci95Ms,
    @Nullable Double p50Ms,
    @Nullable Double p99Ms,
    @Nullable Double maxMs,
    @Nullable Double modelMs,
    @Nullable Double boundMs,
    @Nullable Double ratioToModel,
    @Nullable Double ratioToBound,
    @Nullable Double overheadP50Ms,
    long belowBound,
    @Nullable Double wasted,
    @Nullable Double vectorsPerSecond,
    @Nullable Phases phases,
    @Nullable Gap behindBest,
    List<Recovery> recoveries) {

  /** The mean time in each phase. They add up to the mean wall clock. */
  public record Phases(
      double batchingMs, double computeMs, double decodeMs, double downlinkMs, double otherMs) {}

  /** The mean difference from the fastest variant, over the requests that both answered. */
  public record Gap(String best, double meanMs, @Nullable Double ci95Ms) {}

  /**
   * What one fault did.
   *
   * @param failures the requests that failed before the next fault
   * @param recoverMs null if no right answer followed
   */
  public record Recovery(
      double atMs, String kind, String node, long failures, @Nullable Double recoverMs) {}

  public Variant variant() {
    return new Variant(scheme, decodeAt, stop);
  }

  /** The values of the swept parameters, as in {@code rows=5000, cols=5000}. */
  public String sweepText() {
    return String.join(", ", sweep.entrySet().stream().map(Object::toString).toList());
  }
}
