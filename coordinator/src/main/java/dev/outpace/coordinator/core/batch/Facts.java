package dev.outpace.coordinator.core.batch;

/**
 * All that a batch's next step depends on, beside its phase. Counts are of distinct symbols.
 *
 * @param arrived the symbols that are here
 * @param needed the fewest that may decode: k, or one more than have failed to
 * @param coming the symbols that will be here once the nodes that serve have finished
 * @param reachable the same, with the nodes that are starting or fetching their shard
 * @param doubtful whether a decoding is so likely to fail that the nodes should work on during it
 * @param unverifiedFailure whether the last failure to decode is only a node's word
 */
record Facts(
    Rule rule,
    Timing timing,
    int arrived,
    int needed,
    int coming,
    int reachable,
    boolean doubtful,
    boolean unverifiedFailure) {

  /** What the stopping rule says of the symbols that are here. */
  enum Rule {
    /** They are not in the stopping set yet. */
    PENDING,
    MET,
    /**
     * It is enough that they decode: the request or the rule says so, or the nodes that serve
     * cannot reach the stopping set.
     */
    WAIVED
  }

  /** Whether this is a good moment to decode, in case the rule is not met. */
  enum Timing {
    /** Decoding is cheap, or just these symbols have been planned for. */
    GOOD,
    /**
     * All that has been foreseen is here, but for the next products of the node that is to decode.
     */
    HAND_OVER,
    /** Decoding costs extra, but less than waiting for more would. */
    FAIR,
    /** The symbols that make decoding cheap, or that have been planned for, are about to come. */
    TOO_SOON
  }
}
