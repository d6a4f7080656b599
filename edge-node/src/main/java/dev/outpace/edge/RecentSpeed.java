package dev.outpace.edge;

/**
 * Whether some calculation has lately been quick. Until it is compiled, vector code is hundreds of
 * times slower than its estimate, and on the loop's thread it would hold up the heartbeats.
 */
final class RecentSpeed {
  private static final long SLOW_NANOS = 20_000_000;

  private boolean warm;
  private long observations;

  long estimate(long nanosWhenWarm) {
    return warm ? nanosWhenWarm : Long.MAX_VALUE;
  }

  long observations() {
    return observations;
  }

  void observed(long nanos) {
    observations++;
    warm = nanos < SLOW_NANOS;
  }
}
