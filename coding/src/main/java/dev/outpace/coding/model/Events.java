package dev.outpace.coding.model;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;

/** The clock and the agenda of a discrete-event simulation. Times are in nanoseconds. */
final class Events {
  private record Event(double time, int rank, long number, Runnable action) {}

  private final Queue<Event> agenda =
      new PriorityQueue<>(
          Comparator.comparingDouble(Event::time)
              .thenComparingInt(Event::rank)
              .thenComparingLong(Event::number));

  private long scheduled;
  private double now = Double.NEGATIVE_INFINITY;

  double now() {
    return now;
  }

  /** Actions for the same moment run in the order in which they were scheduled. */
  void at(double time, Runnable action) {
    agenda.add(new Event(Math.max(now, time), 0, scheduled++, action));
  }

  /** Runs an action once all else that is due now has happened. */
  void last(Runnable action) {
    agenda.add(new Event(now, 1, scheduled++, action));
  }

  /** When the next action is due; infinite if there is none. */
  double next() {
    return agenda.isEmpty() ? Double.POSITIVE_INFINITY : agenda.element().time();
  }

  void runUntil(double time) {
    while (!agenda.isEmpty() && agenda.element().time() <= time) {
      Event event = agenda.remove();
      now = event.time();
      event.action().run();
    }
  }
}
