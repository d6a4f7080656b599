package dev.outpace.lab.results;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The figures of one variant at one point. Latencies are those of the requests that ended well.
 * docs/reference/results.md defines every field.
 *
 * @param label the scheme, and whatever else tells the variant from the others
 * @param code the kind of code that was stored; null in results that did not record it
 * @param ci95Over what the intervals take as their independent samples
 */
public record Result(
    int point,
    Map<String, String> sweep,
    String label,
    String scheme,
    String decodeAt,
    String stop,
    String policy,
    @Nullable String code,
    boolean gateway,
    List<String> decoding,
    long requests,
    long ok,
    long wrong,
    long timeouts,
    long failed,
    double availability,
    @Nullable Double meanMs,
    @Nullable Double ci95Ms,
    String ci95Over,
    @Nullable Double p50Ms,
    @Nullable Double p99Ms,
    @Nullable Double maxMs,
    @Nullable Double modelMs,
    @Nullable Double queueMs,
    @Nullable Double paperMs,
    @Nullable Double boundMs,
    @Nullable Double ratioToModel,
    @Nullable Double ratioToBound,
    @Nullable Double overheadP50Ms,
    long belowBound,
    @Nullable Double wasted,
    @Nullable Double vectorsPerSecond,
    @Nullable Double capacityVectorsPerSecond,
    @Nullable Double load,
    @Nullable Phases phases,
    @Nullable Double hiddenMs,
    @Nullable Double userWaitMs,
    @Nullable Gap behindBest,
    List<Recovery> recoveries,
    List<Seed> seeds,
    Figures ci95) {

  /** The figures that get an interval across seeds: their values, or half their intervals. */
  public record Figures(
      @Nullable Double meanMs,
      @Nullable Double p50Ms,
      @Nullable Double p99Ms,
      @Nullable Double ratioToModel,
      @Nullable Double ratioToBound,
      @Nullable Double vectorsPerSecond) {}

  /** What one seed gave by itself. */
  public record Seed(String seed, long requests, long ok, Figures figures) {}

  /** The mean time in each phase. They add up to the mean wall clock. */
  public record Phases(
      double batchingMs,
      double waitMs,
      double computeMs,
      double linkMs,
      double decodeMs,
      double downlinkMs,
      double otherMs) {}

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
    return new Variant(scheme, decodeAt, stop, policy);
  }

  /** The label with the values of the swept parameters, as in {@code bd-ir (rows=5000)}. */
  String title() {
    return sweep.isEmpty()
        ? label
        : sweep.entrySet().stream()
            .map(Object::toString)
            .collect(Collectors.joining(", ", label + " (", ")"));
  }
}
