package dev.outpace.system.simulation;

import dev.outpace.runtime.loop.Loop;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** One life of a process, which can be frozen and killed. Its clock has an origin of its own. */
final class FakeProcess implements Loop {
  private final Timeline time;
  private final long origin;
  private final Queue<Runnable> backlog = new ArrayDeque<>();
  private boolean dead;
  private boolean frozen;

  FakeProcess(Timeline time) {
    this.time = time;
    this.origin = time.random.nextLong() >> 2;
  }

  @Override
  public long nanos() {
    return origin + time.now();
  }

  @Override
  public Timer after(long delayNanos, Runnable task) {
    boolean[] cancelled = {false};
    Runnable unlessCancelled =
        () -> {
          if (!cancelled[0]) {
            task.run();
          }
        };
    time.after(delayNanos, () -> run(unlessCancelled));
    return () -> cancelled[0] = true;
  }

  /** Either way of running a calculation may be taken, whatever its size. */
  @Override
  public <T> void compute(long estimatedNanos, Supplier<T> calculation, Consumer<T> then) {
    if (time.jitter(2) == 0) {
      then.accept(calculation.get());
    } else {
      after(time.jitter(3 * Timeline.MILLI), () -> then.accept(calculation.get()));
    }
  }

  void run(Runnable task) {
    if (frozen) {
      backlog.add(task);
    } else if (!dead) {
      task.run();
    }
  }

  boolean alive() {
    return !dead;
  }

  void kill() {
    dead = true;
    frozen = false;
    backlog.clear();
  }

  void freeze() {
    frozen = !dead;
  }

  void thaw() {
    frozen = false;
    while (!backlog.isEmpty()) {
      backlog.remove().run();
    }
  }
}
