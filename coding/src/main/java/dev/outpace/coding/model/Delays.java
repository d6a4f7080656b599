package dev.outpace.coding.model;

import java.time.Duration;

/** A model of the straggling times, the paper's Λ. Immutable, and the same on every JDK. */
public interface Delays {
  /**
   * The delay of each node in one request. It depends on the arguments alone, so request n has the
   * same delays under every scheme. A node's delay does not depend on how many nodes there are.
   */
  long[] nanos(long seed, long request, int edges);

  /** Whether one request's delays say nothing about the next one's. */
  default boolean independent() {
    return true;
  }

  /** The text that {@link #parse} reads back as these delays; for a trace, a description. */
  String spec();

  /**
   * Reads {@code none}, {@code exp:MEAN}, {@code shifted-exp:SHIFT:MEAN}, {@code
   * pareto:MINIMUM:SHAPE}, {@code lognormal:MEDIAN:SIGMA} or {@code
   * bursty:MEAN:SLOW_MEAN:SLOW_SHARE:REQUESTS}.
   */
  static Delays parse(String spec) {
    return DelayParser.parse(spec);
  }

  static Delays none() {
    return new RandomDelays.None();
  }

  /** The paper's model, with mean β. */
  static Delays exponential(Duration mean) {
    return mean.isZero() ? none() : new RandomDelays.Exponential(Duration.ZERO, mean);
  }

  /**
   * Replays measured delays, and starts over after the last row. The seed plays no part.
   *
   * @param millis a row a request, a column a node
   * @param scale the factor on every value
   */
  static Delays trace(double[][] millis, double scale) {
    return new TraceDelays(millis, scale);
  }
}
