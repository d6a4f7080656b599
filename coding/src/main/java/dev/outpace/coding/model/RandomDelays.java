package dev.outpace.coding.model;

import dev.outpace.coding.Durations;
import dev.outpace.coding.SplitMix64;
import java.time.Duration;

/**
 * Delays drawn by inverting a distribution at a hash of seed, request and node. A hash, unlike a
 * stream, reaches any request directly, and StrictMath gives the same bits on every JDK.
 */
sealed interface RandomDelays extends Delays {
  /** Heavy tails are cut at a day, which keeps sums of delays far from overflow. */
  long LONGEST_NANOS = Duration.ofDays(1).toNanos();

  /** One delay in nanoseconds, from a key that stands for the seed and the node. */
  double draw(long key, long request);

  @Override
  default long[] nanos(long seed, long request, int edges) {
    long[] nanos = new long[edges];
    for (int node = 0; node < edges; node++) {
      nanos[node] =
          Math.min(
              LONGEST_NANOS,
              Math.round(draw(SplitMix64.output(SplitMix64.output(0, seed), node), request)));
    }
    return nanos;
  }

  /** Uniform on (0, 1], independent for each stream and index. */
  private static double uniform(long key, int stream, long index) {
    return ((SplitMix64.output(SplitMix64.output(key, stream), index) >>> 11) + 1) * 0x1p-53;
  }

  static double unitExponential(long key, long request) {
    return -StrictMath.log(uniform(key, 0, request));
  }

  record None() implements RandomDelays {
    @Override
    public double draw(long key, long request) {
      return 0;
    }

    @Override
    public String spec() {
      return "none";
    }
  }

  /** A fixed shift, and then an exponential time of the given mean. */
  record Exponential(Duration shift, Duration mean) implements RandomDelays {
    @Override
    public double draw(long key, long request) {
      return shift.toNanos() + mean.toNanos() * unitExponential(key, request);
    }

    @Override
    public String spec() {
      return (shift.isZero() ? "exp:" : "shifted-exp:" + Durations.format(shift) + ":")
          + Durations.format(mean);
    }
  }

  record Pareto(Duration minimum, double shape) implements RandomDelays {
    @Override
    public double draw(long key, long request) {
      return minimum.toNanos() * StrictMath.exp(unitExponential(key, request) / shape);
    }

    @Override
    public String spec() {
      return "pareto:" + Durations.format(minimum) + ":" + Numbers.plain(shape);
    }
  }

  record LogNormal(Duration median, double sigma) implements RandomDelays {
    @Override
    public double draw(long key, long request) {
      double normal =
          StrictMath.sqrt(2 * unitExponential(key, request))
              * StrictMath.cos(2 * Math.PI * uniform(key, 1, request));
      return median.toNanos() * StrictMath.exp(sigma * normal);
    }

    @Override
    public String spec() {
      return "lognormal:" + Durations.format(median) + ":" + Numbers.plain(sigma);
    }
  }

  /**
   * Exponential delays whose mean holds for spells of {@code requests} requests. A spell is slow
   * with probability {@code slowShare}. Each node's spells start at an offset of its own.
   */
  record Bursty(Duration mean, Duration slowMean, double slowShare, int requests)
      implements RandomDelays {
    @Override
    public double draw(long key, long request) {
      long offset = (long) (uniform(key, 1, 0) * requests);
      boolean slow = uniform(key, 2, Math.floorDiv(request + offset, requests)) <= slowShare;
      return (slow ? slowMean : mean).toNanos() * unitExponential(key, request);
    }

    @Override
    public boolean independent() {
      return false;
    }

    @Override
    public String spec() {
      return String.join(
          ":",
          "bursty",
          Durations.format(mean),
          Durations.format(slowMean),
          Numbers.plain(slowShare),
          Numbers.plain(requests));
    }
  }
}
