package dev.outpace.coding.model;

import java.util.Random;

/** When an open loop sends its requests, on a cluster and in the model alike. For one thread. */
public final class SendSchedule {
  private final Random random;
  private final double rate;
  private final boolean poisson;

  /**
   * Starts the schedule that this seed stands for.
   *
   * @param rate the requests a second
   * @param poisson whether the gaps are exponential, not even
   */
  public SendSchedule(long seed, double rate, boolean poisson) {
    this.random = new Random(~seed);
    this.rate = rate;
    this.poisson = poisson;
  }

  /** The time from one request to the next. */
  public long nextGapNanos() {
    double gap = poisson ? -StrictMath.log(1 - random.nextDouble()) : 1;
    return (long) (gap * 1e9 / rate);
  }
}
