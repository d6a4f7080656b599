package dev.outpace.coordinator.core.batch;

import java.util.Arrays;

/** How long nodes have lately taken for the heads of their queues, which times a hedge. */
final class HeadTimes {
  private static final int KEPT = 200;
  private static final long FIRST_GUESS_NANOS = 100_000_000;

  private final long[] nanos = new long[KEPT];
  private long recorded;

  /** A head that was cut short counts with the time it was given, which keeps its rank. */
  void record(long headNanos) {
    nanos[(int) (recorded++ % KEPT)] = headNanos;
  }

  long percentile95() {
    long[] sorted = Arrays.copyOf(nanos, (int) Math.min(recorded, KEPT));
    Arrays.sort(sorted);
    return sorted.length == 0 ? FIRST_GUESS_NANOS : sorted[sorted.length * 95 / 100];
  }
}
