package dev.outpace.coding.policy;

/**
 * Says how far down its queue each node may go. To add one, implement this and register it in
 * {@link Policies}.
 *
 * <p>A policy is a pure function of what has arrived, and when. It is asked when a batch starts,
 * when a node reaches its limit, when a node comes or goes, and at the time that it last named. It
 * never sees the injected delays, and cannot tell the coordinator from the latency model.
 */
public interface Policy {
  /** A time that never comes. */
  long NEVER = Long.MAX_VALUE;

  /**
   * What a policy answers.
   *
   * @param limits for each node, how many symbols of its queue it may compute. A limit never falls,
   *     and is rounded up to a place where products can be checked.
   * @param askAgainNanos when to ask again if nothing else happens, from the batch's start; or
   *     {@link #NEVER}
   * @param mayFinish so many nodes can reach their limits before then, and the limits would stay as
   *     they are. The policy is not asked for those, which matters with hundreds of nodes.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Decision(int[] limits, long askAgainNanos, int mayFinish) {
    /** The policy is asked whenever a node reaches its limit. */
    public Decision(int[] limits, long askAgainNanos) {
      this(limits, askAgainNanos, 0);
    }
  }

  /** The value of {@code --policy}, and of the column in results. */
  String name();

  Decision decide(BatchProgress batch);
}
