package dev.outpace.client;

import dev.outpace.client.link.Timeout;
import java.time.Duration;

/** How a request is served. Immutable. */
public final class InferOptions {
  /**
   * Decoding at an edge node, and 30 seconds for the cluster to serve each batch. The time that a
   * slow link takes to carry the vectors and the answers comes on top, for as long as bytes move.
   */
  public static final InferOptions DEFAULT = new InferOptions(Timeout.DEFAULT, false);

  final Timeout timeout;
  final boolean decodeAtUser;

  private InferOptions(Timeout timeout, boolean decodeAtUser) {
    this.timeout = timeout;
    this.decodeAtUser = decodeAtUser;
  }

  /**
   * {@return a copy with this timeout}
   *
   * @param value how long to wait for each batch, the time on the link and a restart of the
   *     coordinator included
   * @throws OutpaceException if it is not above zero, or is longer than a day
   */
  public InferOptions withTimeout(Duration value) {
    if (value.isNegative() || value.isZero() || value.compareTo(Duration.ofDays(1)) > 0) {
      throw new OutpaceException(
          OutpaceException.Reason.BAD_INPUT,
          "The timeout is " + value + "; give one above zero, of at most a day.");
    }
    return new InferOptions(Timeout.of(value), decodeAtUser);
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
