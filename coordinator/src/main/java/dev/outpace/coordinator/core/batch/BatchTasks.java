package dev.outpace.coordinator.core.batch;

import dev.outpace.runtime.loop.Loop;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * One batch's calculations. They hold its matrices while they wait for a thread, so the batch's
 * memory is free only once the last of them has ended.
 */
final class BatchTasks {
  private final Loop loop;
  private final Runnable whenDrained;
  private int pending;
  private volatile boolean closed;

  BatchTasks(Loop loop, Runnable whenDrained) {
    this.loop = loop;
    this.whenDrained = whenDrained;
  }

  /** The rough time of moving so many bytes into a new array, and perhaps packing them. */
  static long copyingNanos(long bytes) {
    return bytes;
  }

  /** As {@link Loop#compute}, but dropped, begun or not, once the batch has ended. */
  <T> void run(long estimatedNanos, Supplier<T> calculation, Consumer<T> then) {
    run(estimatedNanos, calculation, () -> {}, then);
  }

  /** The same, with something to be done once the calculation is over, dropped or not. */
  <T> void run(long estimatedNanos, Supplier<T> calculation, Runnable always, Consumer<T> then) {
    this.<Optional<T>>runToEnd(
        estimatedNanos,
        () -> closed ? Optional.empty() : Optional.of(calculation.get()),
        result -> {
          always.run();
          if (!closed) {
            then.accept(result.orElseThrow());
          }
        });
  }

  /** For a calculation whose result matters even after the batch has ended. */
  <T> void runToEnd(long estimatedNanos, Supplier<T> calculation, Consumer<T> then) {
    if (closed) {
      return;
    }
    pending++;
    loop.compute(
        estimatedNanos,
        calculation,
        result -> {
          then.accept(result);
          if (--pending == 0 && closed) {
            whenDrained.run();
          }
        });
  }

  void close() {
    closed = true;
    if (pending == 0) {
      whenDrained.run();
    }
  }
}
