package dev.outpace.coordinator.core.batch;

/**
 * Where a batch stands. A decoding that fails leads back to {@link #COLLECTING}, and the end of the
 * last request leads from anywhere to {@link #ENDED}.
 *
 * <pre>
 * usually                 COLLECTING, DECODING, DECODED, SENDING, ENDED
 * at an emulated pace     COLLECTING, HANDED_OVER, DECODING_EARLY, DECODING, and on as usual
 * until the rank is full  COLLECTING, TRYING, DECODED, SENDING, ENDED
 * a rateless code         COLLECTING, DECODING_EARLY, then HOLDING if the answer comes before the
 *                         stop, or else DECODING and DECODED, then SENDING, ENDED
 * </pre>
 */
enum Phase {
  /** The nodes work, and nothing is being decoded. */
  COLLECTING,
  /**
   * A node has all products but its own next ones, and will decode as soon as it has sent those.
   */
  HANDED_OVER,
  /** The nodes work on towards the stop, while the symbols so far are decoded. */
  DECODING_EARLY,
  /** The answer is there, and waits for the stop. */
  HOLDING,
  /** The symbols so far may well not decode, so the nodes work on while they are tried. */
  TRYING,
  /** The nodes have been stopped, and the symbols are being decoded or checked. */
  DECODING,
  /** The answer is there, and need wait for nothing. */
  DECODED,
  /** The answer is being packed, or is on the emulated downlink. */
  SENDING,
  /** Nobody waits for an answer any more. */
  ENDED;

  boolean takesProducts() {
    return this == COLLECTING
        || this == HANDED_OVER
        || this == DECODING_EARLY
        || this == HOLDING
        || this == TRYING;
  }
}
