package dev.outpace.coordinator.core.batch;

import dev.outpace.runtime.loop.Loop;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The one way into the request path. Messages, timers and the results of calculations are events,
 * and each runs to its end before the next begins, so nothing re-enters a decision. Effects run
 * once no event is left, and so see only what was decided last.
 */
final class EventQueue implements Loop {
  private final Loop loop;
  private final Queue<Runnable> events = new ArrayDeque<>();
  private final Queue<Runnable> effects = new ArrayDeque<>();
  private boolean draining;

  EventQueue(Loop loop) {
    this.loop = loop;
  }

  void post(Runnable event) {
    events.add(event);
    drain();
  }

  void afterEvents(Runnable effect) {
    effects.add(effect);
    drain();
  }

  /** Runs an event whose caller needs its result. What it posts waits for its end. */
  <T> T call(Supplier<T> event) {
    boolean nested = draining;
    draining = true;
    try {
      return event.get();
    } finally {
      draining = nested;
      drain();
    }
  }

  private void drain() {
    if (draining) {
      return;
    }
    draining = true;
    try {
      for (Runnable next = next(); next != null; next = next()) {
        next.run();
      }
    } finally {
      draining = false;
    }
  }

  private @Nullable Runnable next() {
    return events.isEmpty() ? effects.poll() : events.poll();
  }

  @Override
  public long nanos() {
    return loop.nanos();
  }

  @Override
  public Timer after(long delayNanos, Runnable task) {
    return loop.after(delayNanos, () -> post(task));
  }

  @Override
  public <T> void compute(long estimatedNanos, Supplier<T> calculation, Consumer<T> then) {
    loop.compute(estimatedNanos, calculation, result -> post(() -> then.accept(result)));
  }
}
