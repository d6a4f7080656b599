package dev.outpace.coordinator.core.batch;

import java.util.Arrays;
import java.util.OptionalLong;

/**
 * How long nodes have lately taken for the heads of their queues, which times a hedge.
 *
 * <p>A high percentile follows a rise within a few batches. It would follow a fall only once nearly
 * all the old times had left the window, so a run of short times drops the old ones.
 */
final class HeadTimes {
  private static final int KEPT = 200;

  /** Fewer times have no 95th percentile. So many in a row under the median are no accident. */
  private static final int ENOUGH = 20;

  private final long[] nanos = new long[KEPT];
  private long recorded;
  private int known;
  private long medianNanos;
  private int shortInARow;

  /** A head that was cut short counts with the time it was given, which keeps its rank. */
  void record(long headNanos) {
    nanos[(int) (recorded++ % KEPT)] = headNanos;
    known = Math.min(KEPT, known + 1);
    shortInARow = headNanos < medianNanos ? shortInARow + 1 : 0;
    if (shortInARow == ENOUGH) {
      known = ENOUGH;
      shortInARow = 0;
      medianNanos = 0;
    }
  }

  OptionalLong percentile95() {
    if (known < ENOUGH) {
      return OptionalLong.empty();
    }
    long[] sorted = new long[known];
    Arrays.setAll(sorted, age -> nanos[(int) ((recorded - 1 - age) % KEPT)]);
    Arrays.sort(sorted);
    if (shortInARow == 0) {
      medianNanos = sorted[known / 2];
    }
    return OptionalLong.of(sorted[known * 95 / 100]);
  }
}
