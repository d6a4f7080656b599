package dev.outpace.runtime.loop;

import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Time and tasks for a protocol core. Every callback runs on the one owner thread. Netty's event
 * loop stands behind it in production, and a simulated clock in tests.
 */
public interface Loop {
  /** A calculation that is estimated at up to this long counts as short. */
  long INLINE_NANOS = 2_000_000;

  /** A monotonic clock, meaningful in this process only. */
  long nanos();

  /** Runs the task no earlier than the delay, and after messages sent so far have left. */
  Timer after(long delayNanos, Runnable task);

  /**
   * Does a pure calculation and hands over its result: at once if it is short, since changing
   * threads would cost more, and otherwise on another thread, so that heartbeats keep flowing.
   */
  <T> void compute(long estimatedNanos, Supplier<T> calculation, Consumer<T> then);

  /** A task that has not run yet. */
  @FunctionalInterface
  interface Timer {
    Timer NONE = () -> {};

    void cancel();
  }
}
