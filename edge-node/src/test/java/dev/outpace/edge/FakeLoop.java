package dev.outpace.edge;

import dev.outpace.runtime.loop.Loop;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A clock that moves only when told to. Calculations take no time, unless told to. */
final class FakeLoop implements Loop {
  private final TreeMap<Long, Queue<Runnable>> tasks = new TreeMap<>();
  private final Queue<Runnable> held = new ArrayDeque<>();
  private long now;

  /** How much later than asked each timer fires. */
  long latenessNanos;

  boolean holdingCalculations;

  /** How far the clock moves whenever a calculation on the loop's own thread looks at it. */
  long inlineNanosPerLook;

  private boolean inline;

  @Override
  public long nanos() {
    now += inline ? inlineNanosPerLook : 0;
    return now;
  }

  @Override
  public Timer after(long delayNanos, Runnable task) {
    long at = now + (delayNanos > 0 ? delayNanos + latenessNanos : 0);
    Queue<Runnable> due = tasks.computeIfAbsent(at, unused -> new ArrayDeque<>());
    due.add(task);
    return () -> due.remove(task);
  }

  @Override
  public <T> void compute(long estimatedNanos, Supplier<T> calculation, Consumer<T> then) {
    held.add(
        () -> {
          inline = estimatedNanos <= INLINE_NANOS;
          T result = calculation.get();
          inline = false;
          then.accept(result);
        });
    if (!holdingCalculations) {
      finishCalculations();
    }
  }

  void finishCalculations() {
    holdingCalculations = false;
    while (!held.isEmpty()) {
      held.remove().run();
    }
  }

  void runToMillis(long millis) {
    long end = millis * 1_000_000;
    while (!tasks.isEmpty() && tasks.firstKey() <= end) {
      now = tasks.firstKey();
      Runnable task = tasks.get(now).poll();
      if (task == null) {
        tasks.remove(now);
      } else {
        task.run();
      }
    }
    now = end;
  }
}
