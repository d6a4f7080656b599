package dev.outpace.edge;

/**
 * Whether some calculation has lately been quick. Until it is compiled, vector code is hundreds of
 * times slower than its estimate, and on the loop's thread it would hold up the heartbeats.
 */
final class RecentSpeed {
  private static final long SLOW_NANOS = 20_000_000;

  private boolean warm;

  static boolean quick(long nanos) {
    return nanos < SLOW_NANOS;
  }

  long estimate(long nanosWhenWarm) {
    return warm ? nanosWhenWarm : Long.MAX_VALUE;
  }

  void observed(long nanos) {

    warm = quick(nanos);
  }
}
