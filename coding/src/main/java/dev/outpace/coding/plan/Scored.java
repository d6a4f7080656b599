package dev.outpace.coding.plan;

import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A candidate with the latency that is being minimised, and the rules for choosing among such. */
record Scored(Candidate candidate, double millis) {
  /** A cluster pays up to this factor in latency for surviving more failures. */
  static final double NEAR_EQUAL = 1.02;

  static final Comparator<Scored> FASTEST = Comparator.comparingDouble(Scored::millis);
  static final Comparator<Scored> STURDIEST =
      Comparator.comparingInt(Scored::tolerated).reversed().thenComparing(FASTEST);

  int tolerated() {
    return candidate.toleratedFailures();
  }

  /**
   * In the paper's model, the fastest. For a cluster, one that survives a failure if any does, and
   * the sturdiest of those near the fastest.
   */
  static Scored choice(List<Scored> all, boolean built) {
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
