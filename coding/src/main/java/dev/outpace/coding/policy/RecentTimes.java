package dev.outpace.coding.policy;

import java.util.Arrays;
import java.util.OptionalLong;

/**
 * What a series of like batches remembers: how long nodes have lately taken for the work that they
 * were given at the start, and which of them have lagged. For one thread.
 *
 * <p>A high percentile follows a rise within a few batches. It would follow a fall only once nearly
 * all the old times had left the window, so a run of short times drops the old ones.
 */
public final class RecentTimes {
  private static final int KEPT = 200;

  /** Fewer times have no 95th percentile. So many in a row under the median are no accident. */
  private static final int ENOUGH = 20;

  /** The latest first. It is replaced and never changed, so copies can share it. */
  private long[] nanos = {};

  /** Of the last two batches; likewise. */
  private double[] speeds = {};

  private double[] speedsBefore = {};

  public RecentTimes copy() {
    RecentTimes copy = new RecentTimes();
    copy.nanos = nanos;
    copy.speeds = speeds;
    copy.speedsBefore = speedsBefore;
    return copy;
  }

  /** Adds the times of one batch. */
  void record(long[] times) {
    long[] window = Arrays.copyOf(times, Math.min(KEPT, times.length + nanos.length));
    int added = Math.min(KEPT, times.length);
    System.arraycopy(nanos, 0, window, added, window.length - added);
    int run = Math.min(window.length, Math.max(ENOUGH, added));
    long longestOfRun = 0;
    int longer = 0;
    for (int age = 0; age < window.length; age++) {
      if (age < run) {
        longestOfRun = Math.max(longestOfRun, window[age]);
      } else if (window[age] > longestOfRun) {
        longer++;
      }
    }
    nanos = 2 * longer > window.length ? Arrays.copyOf(window, run) : window;
  }

  /** The median of the few latest times, or 0. */
  long usualNanos() {
    long[] latest = Arrays.copyOf(nanos, Math.min(ENOUGH, nanos.length));
    Arrays.sort(latest);
    return latest.length == 0 ? 0 : latest[latest.length / 2];
  }

  void recordSpeeds(double[] latest) {
    speedsBefore = speeds;
    speeds = latest;
  }

  /** Any node is late now and then, so one counts as slow only the second time in a row. */
  double speed(int node) {
    return node < speedsBefore.length && speedsBefore[node] < 1 ? speeds[node] : 1;
  }

  OptionalLong percentile(int percent) {
    if (nanos.length < ENOUGH) {
      return OptionalLong.empty();
    }
    long[] sorted = nanos.clone();
    Arrays.sort(sorted);
    return OptionalLong.of(sorted[Math.min(sorted.length - 1, sorted.length * percent / 100)]);
  }
}
