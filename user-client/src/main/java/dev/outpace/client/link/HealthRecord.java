package dev.outpace.client.link;

/**
 * What one coordinator's health checks have shown, and whether that is reason to leave it. Times
 * are in nanoseconds on one clock. Not safe for many threads.
 *
 * <p>Silence alone proves nothing, since the client or its link may be what is slow. A coordinator
 * counts as frozen only once it has been <i>overtaken</i>: another has answered a check that was
 * sent well after the one that this one still owes.
 */
final class HealthRecord {
  /** By how much the other's check must be the later one, on a fast and steady link. */
  static final long LEAST_LEAD_NANOS = 40_000_000;

  /** A slow past raises the lead only so far, which keeps a request's loss under a second. */
  static final long MOST_LEAD_NANOS = 500_000_000;

  /** How long "not serving" is believed without being said again. */
  private static final long VERDICT_NANOS = 1_000_000_000;

  private boolean owing;
  private long owedSinceNanos;
  private boolean unfit;
  private long unfitSinceNanos;
  private boolean hasAnswered;
  private long answeredNanos;

  /** The longest recent round trip. Each quicker one takes a quarter off it. */
  private long roundTripNanos;

  /** A check that replaces an unanswered one leaves the debt as old as it was. */
  void asked(long nowNanos) {
    if (!owing) {
      owing = true;
      owedSinceNanos = nowNanos;
    }
  }

  /** A refused connection is an answer too: not serving. */
  void answered(boolean serving, long askedNanos, long nowNanos) {
    owing = false;
    unfitSinceNanos = saidUnfit(nowNanos) ? unfitSinceNanos : nowNanos;
    unfit = !serving;
    hasAnswered = true;
    answeredNanos = nowNanos;
    long tookNanos = Math.min(nowNanos - askedNanos, MOST_LEAD_NANOS / 2);
    roundTripNanos = Math.max(tookNanos, roundTripNanos - roundTripNanos / 4);
  }

  /** Bytes on another connection show that it was alive then. */
  void heard(long nanos) {
    if (nanos - owedSinceNanos > 0) {
      owedSinceNanos = nanos;
    }
  }

  boolean answeredSince(long nanos) {
    return hasAnswered && answeredNanos - nanos >= 0;
  }

  /** Whether its last answer, however old, was that it does not serve. */
  boolean unfit() {
    return unfit;
  }

  /** Whether the others are worth asking. */
  boolean inDoubt(long nowNanos) {
    return owing || saidUnfit(nowNanos);
  }

  /**
   * Whether to leave this coordinator for one that has just said that it serves.
   *
   * @param otherAskedNanos when the other was asked
   * @param vainMoves moves since a call last got its answer. Each doubles the lead, so that
   *     coordinators which all stall now and then cannot pass a long request around for ever.
   */
  boolean losesTo(long otherAskedNanos, int vainMoves, long nowNanos) {
    long lead = Math.max(LEAST_LEAD_NANOS, 2 * roundTripNanos);
    long patience = lead << Math.min(vainMoves, 8);
    // Its own word needs no lead at first, but one that wavers must keep to it for longer.
    return (saidUnfit(nowNanos) && nowNanos - unfitSinceNanos >= patience - lead)
        || (owing && otherAskedNanos - owedSinceNanos >= patience);
  }

  private boolean saidUnfit(long nowNanos) {
    return unfit && nowNanos - answeredNanos < VERDICT_NANOS;
  }
}
