package dev.outpace.lab.run;

/**
 * How far another process's clock is ahead of ours, from the round trip that bounds it best. It
 * only lets processes send together: no latency is a difference of two clocks.
 */
final class ClockOffset {
  /** Clocks drift apart by less than this share of the time that passes. */
  private static final double DRIFT = 1e-4;

  private long offsetNanos;
  private long tripNanos = Long.MAX_VALUE;
  private long measuredAtNanos;

  /** Takes one round trip: left and returned on our clock, arrived and replied on theirs. */
  void observe(long left, long arrived, long replied, long returned) {
    long trip = (returned - left) - (replied - arrived);
    if ((double) trip
        < (double) tripNanos + 2 * DRIFT * Math.abs((double) (returned - measuredAtNanos))) {
      tripNanos = trip;
      measuredAtNanos = returned;
      offsetNanos = arrived - left - trip / 2;
    }
  }

  long theirs(long ourNanos) {
    return ourNanos + offsetNanos;
  }

  long tripNanos() {
    return tripNanos;
  }
}
