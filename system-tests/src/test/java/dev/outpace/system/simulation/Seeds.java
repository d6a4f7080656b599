package dev.outpace.system.simulation;

import java.util.function.LongFunction;
import java.util.stream.LongStream;

/** Which seeds a simulation runs: -Dseed=N replays one, and -Dseeds=N runs N from -DfirstSeed. */
final class Seeds {
  private Seeds() {}

  static boolean replaying() {
    return Long.getLong("seed") != null;
  }

  static long[] chosen(int usualCount) {
    long first = Long.getLong("seed", Long.getLong("firstSeed", 0));
    int count = replaying() ? 1 : Integer.getInteger("seeds", usualCount);
    return LongStream.range(first, first + count).toArray();
  }

  /** Runs one seed, and names it in any failure. */
  static <T> T run(long seed, LongFunction<T> scenario) {
    try {
      return scenario.apply(seed);
    } catch (AssertionError | RuntimeException e) {
      throw new AssertionError("Replay this failure with -Dseed=" + seed, e);
    }
  }
}
