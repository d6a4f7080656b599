package dev.outpace.system.simulation;

import java.util.Comparator;
import java.util.PriorityQueue;

/** Simulated time. Events at one instant run in the order in which they were scheduled. */
final class Timeline {
  static final long MILLI = 1_000_000;
  static final long SECOND = 1000 * MILLI;

  private record Event(long nanos, long order, Runnable action) {}

  private final PriorityQueue<Event> events =
      new PriorityQueue<>(Comparator.comparingLong(Event::nanos).thenComparingLong(Event::order));
  private long now;
  private long scheduled;
  private long fingerprint;

  long now() {
    return now;
  }

  void after(long delay, Runnable action) {
    events.add(new Event(now + Math.max(0, delay), scheduled++, action));
  }

  void runFor(long span) {
    long end = now + span;
    while (!events.isEmpty() && events.peek().nanos() <= end) {
      Event event = events.remove();
      now = event.nanos();
      fingerprint = 31 * fingerprint + now + event.order();
      event.action().run();
    }
    now = end;
  }

  /** Differs between runs whose events differ. */
  long fingerprint() {
    return fingerprint;
  }
}
