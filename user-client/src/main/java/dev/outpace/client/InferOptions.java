package dev.outpace.client;

import java.time.Duration;

/** How a request is served. Immutable. */
public final class InferOptions {
  /** A timeout of 30 seconds, and decoding at an edge node. */
  public static final InferOptions DEFAULT = new InferOptions(Duration.ofSeconds(30), false);

  final Duration timeout;
  final boolean decodeAtUser;

  private InferOptions(Duration timeout, boolean decodeAtUser) {
    this.timeout = timeout;
    this.decodeAtUser = decodeAtUser;
  }

  /**
   * {@return a copy with this timeout}
   *
   * @param value how long to wait for each batch, a restart of the coordinator included
   * @throws OutpaceException if it is not above zero, or is longer than a day
   */
  public InferOptions withTimeout(Duration value) {
    if (value.isNegative() || value.isZero() || value.compareTo(Duration.ofDays(1)) > 0) {
      throw new OutpaceException(
          OutpaceException.Reason.BAD_INPUT,
          "The timeout is " + value + "; give one above zero, of at most a day.");
    }
    return new InferOptions(value, decodeAtUser);
  }

  /**
   * {@return a copy with this decoding site}
   *
   * @param value true to decode in this process, false to have an edge node do it
   */
  public InferOptions withDecodeAtUser(boolean value) {
    return new InferOptions(timeout, value);
  }
}
