package dev.outpace.coordinator.core.batch;

import dev.outpace.coordinator.core.batch.Facts.Rule;
import dev.outpace.coordinator.core.batch.Facts.Timing;

/** What a batch does next, and the pure function that chooses it. */
enum Step {
  /** Keep every node at work. */
  WORK,
  /** Give the products so far to the node that is expected to complete them. */
  HAND_OVER,
  /** That node has completed them, and is decoding. */
  CONFIRM,
  /** It has not, and will not in time. */
  TAKE_BACK,
  /** Start decoding, and keep the nodes at work until the stop. */
  DECODE_EARLY,
  /** Start decoding, and keep the nodes at work until it succeeds. */
  TRY,
  STOP_AND_DECODE,
  /** Stop, and decode in the coordinator what a node has called undecodable. */
  VERIFY_FAILURE,
  STOP,
  WAIT,
  SEND,
  FAIL;

  /** {@code decodesEarly} says whether this batch may decode before its stop. */
  static Step next(Phase phase, Facts facts, boolean decodesEarly) {
    boolean mayStop = facts.rule() != Rule.PENDING;
    return switch (phase) {
      case COLLECTING -> whileCollecting(facts, decodesEarly);
      case HANDED_OVER ->
          switch (facts.timing()) {
            case GOOD -> CONFIRM;
            case HAND_OVER -> mayStop ? TAKE_BACK : WORK;
            case FAIR, TOO_SOON -> TAKE_BACK;
          };
      case DECODING_EARLY -> mayStop ? STOP : WORK;
      case HOLDING -> mayStop ? SEND : WORK;
      case TRYING -> WORK;
      case DECODED -> SEND;
      case DECODING, SENDING, ENDED -> WAIT;
    };
  }

  private static Step whileCollecting(Facts facts, boolean decodesEarly) {
    if (facts.timing() == Timing.HAND_OVER && facts.rule() == Rule.PENDING) {
      return HAND_OVER;
    }
    boolean noMore = facts.arrived() == facts.coming();
    if (facts.arrived() < facts.needed()) {
      if (noMore && facts.unverifiedFailure()) {
        return VERIFY_FAILURE;
      }
      return facts.reachable() < facts.needed() ? FAIL : WORK;
    }
    Step decode = facts.doubtful() && !noMore ? TRY : STOP_AND_DECODE;
    return switch (facts.rule()) {
      case MET -> decode;
      case WAIVED ->
          noMore || facts.timing() == Timing.GOOD || facts.timing() == Timing.FAIR ? decode : WORK;
      case PENDING -> decodesEarly && facts.timing() == Timing.GOOD ? DECODE_EARLY : WORK;
    };
  }
}
