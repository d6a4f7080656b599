package dev.outpace.coordinator.core;

import dev.outpace.runtime.loop.Loop;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A clock that moves only when told to. Long calculations wait for a worker, as in production. */
final class FakeLoop implements Loop {
  static final long MILLI = 1_000_000;
  private static final long INLINE_NANOS = 2 * MILLI;

  private record Due(long nanos, long order, Runnable task) {}

  private final PriorityQueue<Due> due =
      new PriorityQueue<>(Comparator.comparingLong(Due::nanos).thenComparingLong(Due::order));
  private final Queue<Runnable> calculations = new ArrayDeque<>();
  private long now;
  private long scheduled;
  private boolean workersBusy;

  /** How many calculations have left the loop's thread. */
  int offloaded;

  /** If above 0, every calculation leaves the loop's thread and takes this long. */
  long calculationNanos;

  @Override
  public long nanos() {
    return now;
  }

  @Override
  public Timer after(long delayNanos, Runnable task) {
    Due next = new Due(now + Math.max(0, delayNanos), scheduled++, task);
    due.add(next);
    return () -> due.remove(next);
  }

  @Override
  public <T> void compute(long estimatedNanos, Supplier<T> calculation, Consumer<T> then) {
    Runnable task = () -> then.accept(calculation.get());
    if (estimatedNanos <= INLINE_NANOS && calculationNanos == 0) {
      task.run();
      return;
    }
    offloaded++;
    if (workersBusy) {
      calculations.add(task);
    } else {
      after(calculationNanos, task);
    }
  }

  void occupyWorkers() {
    workersBusy = true;
  }

  void freeWorkers() {
    workersBusy = false;
    while (!calculations.isEmpty()) {
      after(0, calculations.remove());
    }
    settle();
  }

  /** Runs all that is due now. */
  void settle() {
    runFor(0);
  }

  void runFor(long nanos) {
    long end = now + nanos;
    while (!due.isEmpty() && due.element().nanos() <= end) {
      Due next = due.remove();
      now = next.nanos();
      next.task().run();
    }
    now = end;
  }
}
