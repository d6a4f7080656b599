package dev.outpace.client.link;

import java.time.Duration;

/**
 * A stopwatch for how long the coordinator has said nothing. Its owner reads it at every tick. Time
 * in which the owner did not run counts for little, so a client that was itself suspended does not
 * wake up to blame the coordinator. Not safe for many threads.
 */
final class Silence {
  /** With the start of a JVM before it, a command still gives up within 30 s. */
  static final Duration LIMIT = Duration.ofSeconds(25);

  static final long TICK_NANOS = 250_000_000;
  private static final long LONGEST_TICK_NANOS = 4 * TICK_NANOS;

  private long lastReadingNanos;
  private long nanos;

  void restart(long nowNanos) {
    lastReadingNanos = nowNanos;
    nanos = 0;
  }

  /** Leaves out the time since the last reading. */
  void skipTo(long nowNanos) {
    lastReadingNanos = nowNanos;
  }

  Duration read(long nowNanos) {
    nanos += Math.min(nowNanos - lastReadingNanos, LONGEST_TICK_NANOS);
    lastReadingNanos = nowNanos;
    return Duration.ofNanos(nanos);
  }
}
