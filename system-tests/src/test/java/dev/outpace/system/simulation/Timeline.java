package dev.outpace.system.simulation;

import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;

/** Simulated time. Events at one instant run in the order in which they were scheduled. */
final class Timeline {
  static final long MILLI = 1_000_000;
  static final long SECOND = 1000 * MILLI;

  private record Event(long nanos, long order, Runnable action) implements Comparable<Event> {
    @Override
    public int compareTo(Event other) {
      return nanos != other.nanos
          ? Long.compare(nanos, other.nanos)
          : Long.compare(order, other.order);
    }
  }

  /** The one source of chance in a run. */
  final SplittableRandom random;

  private final boolean jittery;
  private final PriorityQueue<Event> events = new PriorityQueue<>();
  private long now;
  private long scheduled;
  private long fingerprint;

  private Timeline(long seed, boolean jittery) {
    this.random = new SplittableRandom(seed);
    this.jittery = jittery;
  }

  /** A world in which messages, calculations and disks take a random time. */
  static Timeline jittery(long seed) {
    return new Timeline(seed, true);
  }

  /** A world in which nothing takes time but timers and links, so that times can be exact. */
  static Timeline exact() {
    return new Timeline(0, false);
  }

  long jitter(long bound) {
    return jittery ? random.nextLong(bound) : 0;
  }

  long now() {
    return now;
  }

  void after(long delay, Runnable action) {
    events.add(new Event(now + Math.max(0, delay), scheduled++, action));
  }

  void runFor(long span) {
    long end = now + span;
    while (step(end)) {}
    now = end;
  }

  /** Stops right after the event that makes the condition true, or else at the end of the span. */
  void runUntil(BooleanSupplier condition, long span) {
    long end = now + span;
    while (!condition.getAsBoolean() && step(end)) {}
  }

  private boolean step(long end) {
    if (events.isEmpty() || events.peek().nanos() > end) {
      return false;
    }
    Event event = events.remove();
    now = event.nanos();
    fingerprint = 31 * fingerprint + now + event.order();
    event.action().run();
    return true;
  }

  /** Differs between runs whose events differ. */
  long fingerprint() {
    return fingerprint;
  }
}
