package dev.outpace.client;

import dev.outpace.client.link.Timeout;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** How a request is served. Immutable. */
public final class InferOptions {
  /**
   * Decoding at an edge node, and 30 seconds for the cluster to serve each batch. The time that a
   * slow link takes to carry the vectors and the answers comes on top, for as long as bytes move.
   */
  public static final InferOptions DEFAULT = new InferOptions(Timeout.DEFAULT, false, null);

  final Timeout timeout;
  final boolean decodeAtUser;
  final @Nullable Consumer<String> notices;

  private InferOptions(Timeout timeout, boolean decodeAtUser, @Nullable Consumer<String> notices) {
    this.notices = notices;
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
    return new InferOptions(Timeout.of(value), decodeAtUser, notices);
  }

  /**
   * {@return a copy with this decoding site}
   *
   * @param value true to decode in this process, false to have an edge node do it
   */
  public InferOptions withDecodeAtUser(boolean value) {
    return new InferOptions(timeout, value, notices);
  }

  /**
   * {@return a copy that tells this listener when rounding is predicted to make up over 1% of an
   * answer} Without one, the first such notice for each model is logged as a warning, to the {@link
   * System.Logger} named after {@link OutpaceClient}.
   *
   * @param listener gets one sentence for a request, on a thread of the client, before the answers
   *     are returned. If it throws, the request fails with that exception.
   */
  public InferOptions withNotices(Consumer<String> listener) {
    return new InferOptions(timeout, decodeAtUser, listener);
  }
}
