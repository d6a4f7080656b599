package dev.outpace.lab.calibration;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Times work on the calling thread, once the JIT compiler has finished with it. */
final class WarmTimer {
  private static final Duration ROUND = Duration.ofMillis(100);
  private static final Duration LONGEST_WARM_UP = Duration.ofSeconds(10);
  private static final int FEWEST_SAMPLES = 3;
  private static final int MOST_SAMPLES = 1 << 18;

  private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
  private long wallNanos;
  private long cpuNanos;

  /** Keeps each result, so that the work is not optimised away. */
  @SuppressWarnings("UnusedVariable")
  private volatile @Nullable Object result;

  /** The median wall-clock time of the work, which is repeated for about {@code span}. */
  double medianNanos(Supplier<?> work, Duration span) {
    warmUp(work, () -> 0);
    long cpuBefore = threads.getCurrentThreadCpuTime();
    long before = System.nanoTime();
    long[] samples = repeat(work, span, FEWEST_SAMPLES).sorted().toArray();
    wallNanos += System.nanoTime() - before;
    cpuNanos += threads.getCurrentThreadCpuTime() - cpuBefore;
    return (double) samples[samples.length / 2];
  }

  /** The share of the measured time in which this thread had a core. */
  double coreShare() {
    return Math.min(1, (double) cpuNanos / wallNanos);
  }

  /**
   * Ends after two rounds on end in which the process's other threads, the compilers, rest.
   *
   * @param helpersCpuNanos the processor time so far of any threads that take part in the work
   */
  void warmUp(Supplier<?> work, LongSupplier helpersCpuNanos) {
    LongSupplier workCpuNanos =
        () -> threads.getCurrentThreadCpuTime() + helpersCpuNanos.getAsLong();
    long start = System.nanoTime();
    for (int calm = 0; calm < 2 && System.nanoTime() - start < LONGEST_WARM_UP.toNanos(); ) {
      long processBefore = processCpuNanos();
      long ownBefore = workCpuNanos.getAsLong();
      // A round is counted in CPU time, because a busy machine slows the compilers too.
      long own = 0;
      while (own < ROUND.toNanos()) {
        repeat(work, ROUND.dividedBy(4), 1);
        own = workCpuNanos.getAsLong() - ownBefore;
      }
      long others = processCpuNanos() - processBefore - own;
      calm = others < own / 4 ? calm + 1 : 0;
    }
  }

  private LongStream repeat(Supplier<?> work, Duration span, int fewest) {
    LongStream.Builder samples = LongStream.builder();
    long left = span.toNanos();
    for (int count = 0; count < fewest || (left > 0 && count < MOST_SAMPLES); count++) {
      long start = System.nanoTime();
      result = work.get();
      long nanos = System.nanoTime() - start;
      samples.add(nanos);
      left -= nanos;
    }
    return samples.build();
  }

  private static long processCpuNanos() {
    return ManagementFactory.getPlatformMXBean(com.sun.management.OperatingSystemMXBean.class)
        .getProcessCpuTime();
  }
}
