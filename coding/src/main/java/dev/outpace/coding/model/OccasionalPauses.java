package dev.outpace.coding.model;

import dev.outpace.coding.Durations;
import java.time.Duration;

/**
 * How real nodes straggle when nothing is injected: they run nearly abreast, and now and then one
 * stands still for far longer than a request takes. Every second request has a paused node, and the
 * nodes take turns, so that a few draws show every case.
 *
 * @param jitter the small delay of every node in every request
 */
record OccasionalPauses(Delays jitter, Duration pause) implements Delays {
  /** The mean jitter, as a share of the time for an even share of W. */
  private static final double JITTER = 0.1;

  private static final Duration SHORTEST_PAUSE = Duration.ofMillis(300);

  /** Under load such pauses would swamp the queues, so only the jitter is left there. */
  static Delays in(Setting setting) {
    double wholeNanos = setting.rows() * setting.productNanos() / setting.timeScale();
    Delays jitter =
        Delays.exponential(Duration.ofNanos(1 + (long) (JITTER * wholeNanos / setting.edges())));
    return setting.rate() > 0
        ? jitter
        : new OccasionalPauses(jitter, SHORTEST_PAUSE.plusNanos((long) wholeNanos));
  }

  @Override
  public long[] nanos(long seed, long request, int edges) {
    long[] nanos = jitter.nanos(seed, request, edges);
    if (request % 2 == 1) {
      nanos[Math.floorMod(request / 2, edges)] += pause.toNanos();
    }
    return nanos;
  }

  @Override
  public String spec() {
    return "a pause of " + Durations.format(pause) + " in every second request";
  }
}
