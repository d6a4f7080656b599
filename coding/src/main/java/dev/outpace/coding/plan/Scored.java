package dev.outpace.coding.plan;

import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A candidate with the latency that is being minimised, and the rules for choosing among such.
 *
 * @param stable false if it cannot keep up with the rate. It then has no latency, and {@code
 *     millis} is the time between its answers.
 */
record Scored(Candidate candidate, double millis, boolean stable) {
  /** A cluster pays up to this factor in latency for surviving more failures. */
  static final double NEAR_EQUAL = 1.02;

  static final Comparator<Scored> FASTEST =
      Comparator.comparing((Scored each) -> !each.stable()).thenComparingDouble(Scored::millis);
  static final Comparator<Scored> STURDIEST =
      Comparator.comparingInt(Scored::tolerated).reversed().thenComparing(FASTEST);

  Scored(Candidate candidate, double millis) {
    this(candidate, millis, true);
  }

  static Scored overloaded(Candidate candidate, double capacity) {
    return new Scored(candidate, 1e3 / capacity, false);
  }

  Scored withCandidate(Candidate other) {
    return new Scored(other, millis, stable);
  }

  int tolerated() {
    return candidate.toleratedFailures();
  }

  /**
   * Among those that keep up with the rate: in the paper's model, the fastest. For a cluster, one
   * that survives a failure if any does, and the sturdiest of those near the fastest.
   */
  static Scored choice(List<Scored> scored, boolean built) {
    List<Scored> all = preferring(scored, Scored::stable);
    return built
        ? near(preferring(all, each -> each.tolerated() > 0), NEAR_EQUAL)
            .min(STURDIEST)
            .orElseThrow()
        : all.stream().min(FASTEST).orElseThrow();
  }

  static Stream<Scored> near(List<Scored> all, double factor) {
    double fastest = all.stream().mapToDouble(Scored::millis).min().orElseThrow();
    return all.stream().filter(each -> each.millis() <= fastest * factor);
  }

  /** Those that meet a wish, or all if none does. */
  static <T> List<T> preferring(List<T> all, Predicate<T> wish) {
    List<T> wished = all.stream().filter(wish).toList();
    return wished.isEmpty() ? all : wished;
  }
}
