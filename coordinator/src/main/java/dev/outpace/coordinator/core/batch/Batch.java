package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.scheme.Hedge;
import dev.outpace.coordinator.core.batch.DecodingResult.Good;
import dev.outpace.coordinator.core.batch.DecodingResult.TooLarge;
import dev.outpace.coordinator.core.batch.DecodingResult.Undecodable;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.v1.Decoded;
import dev.outpace.v1.JobState;
import dev.outpace.v1.Packed;
import dev.outpace.v1.Products;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One product W X, from the first order to the answer. Every event changes a fact and then calls
 * {@link #advance}, which has {@link Step#next} decide, and carries the step out.
 */
final class Batch {
  /** What the answers get before the remaining nodes are woken to be stopped. */
  private static final long HEAD_START_NANOS = 300_000;

  private static final long HEAD_START_NANOS_EACH = 100_000;

  private final BatchContext batch;
  private final ReceivedProducts received;
  private final Dispatch dispatch;
  private final Attempts attempts;
  private final Delivery delivery;
  private final Runnable onEnd;
  private final long headStartNanos;
  private Phase phase = Phase.COLLECTING;
  private int waitingRequests;
  private @Nullable HeldTails tails;
  private @Nullable Decoding decoding;
  private @Nullable StopMoment stop;
  private @Nullable Good result;

  Batch(BatchContext batch, Packed x, List<Request> requests, Runnable onEnd) {
    this.batch = batch;
    this.onEnd = onEnd;
    headStartNanos = HEAD_START_NANOS + HEAD_START_NANOS_EACH * requests.size();
    received = batch.received();
    dispatch = new Dispatch(batch, x);
    attempts = new Attempts(batch);
    delivery = new Delivery(batch, requests);
    for (Request request : requests) {
      if (!request.ended()) {
        waitingRequests++;
        request.joined(this);
      }
    }
  }

  void start(HeadHistory history) {
    batch.shared().stops().batchStarts();
    dispatch.open();
    Hedge hedge = batch.model().design().hedge();
    if (hedge != null) {
      HeadTimes times =
          history.of(batch.model(), batch.terms(), batch.emulation(), batch.vectors());
      tails = new Hedging(batch, hedge, times, this::advance);
    } else {
      tails = Quotas.of(batch, dispatch, this::advance);
    }
    advance();
  }

  /** Takes a chunk, unless it comes after the stop. */
  boolean products(Node node, Products chunk) {
    if (!involves(node)) {
      return false;
    }
    if (!phase.takesProducts()) {
      dispatch.stop(node);
      return false;
    }
    long elapsed = batch.elapsedNanos();
    switch (received.add(node.index, chunk, elapsed)) {
      case NEW -> {
        if (tails != null) {
          tails.arrived(node.index, received.rows(node.index), elapsed);
        }
        advance();
      }
      case GAP -> dispatch.gap(node);
      case MALFORMED -> batch.blame(node, "sent malformed products");
      case REPEATED -> {}
    }
    return true;
  }

  void decoded(Node node, Decoded reply) {
    if (decoding != null) {
      decoding.decoded(node, reply);
    }
  }

  /** Repairs lost messages, and says whether the node should be working on this batch. */
  boolean reconcile(Node node, @Nullable JobState job) {
    if (!involves(node)) {
      return false;
    }
    if (phase.takesProducts()) {
      dispatch.reconcile(node, job);
    }
    return dispatch.ordered(node.index);
  }

  /** The node has dropped all its work, as it does when its stream ends. */
  void lost(Node node) {
    dispatch.forget(node.index);
  }

  /** Forgets a guilty node's products. A result that has passed its check stands. */
  void distrust(Node node) {
    if (involves(node) && result == null && phase != Phase.ENDED && received.discard(node.index)) {
      dispatch.forget(node.index);
      attempts.forgetFailure();
      collectMore();
    }
  }

  void advance() {
    if (phase == Phase.SENDING || phase == Phase.ENDED) {
      return;
    }
    int[] done = received.done();
    Facts facts = attempts.facts(done);
    switch (Step.next(phase, facts, attempts.decodesEarly())) {
      case WORK -> work(done);
      case HAND_OVER -> {
        phase = Phase.HANDED_OVER;
        decoding = attempts.handOver(done, this::decodingEnded);
      }
      case CONFIRM -> {
        phase = Phase.DECODING_EARLY;
        attempts.dropForecast();
        Objects.requireNonNull(decoding).confirm();
        advance();
      }
      case TAKE_BACK -> {
        collectMore();
        advance();
      }
      case DECODE_EARLY -> decode(Phase.DECODING_EARLY, done, facts);
      case TRY -> decode(Phase.TRYING, done, facts);
      case STOP_AND_DECODE -> decode(Phase.DECODING, done, facts);
      case VERIFY_FAILURE -> {
        stopNodes(done);
        decoding = attempts.next(done, facts.rule(), this::decodingEnded);
        decoding.here();
      }
      case STOP -> stopNodes(done);
      case SEND -> send(done);
      case FAIL -> delivery.fail(Failures.of(batch, attempts.lackingBytes()));
      case WAIT -> {}
    }
    if (decoding != null) {
      decoding.review();
    }
  }

  private void work(int[] done) {
    if (tails != null) {
      tails.review(dispatch, done);
    }
    dispatch.run();
    Forecast guess = attempts.lookAhead().orElse(null);
    if (guess != null && attempts.handsOver(guess, done) && !batch.terms().getStopWhenDecodable()) {
      advance();
    } else if (guess != null) {
      dispatch.planAhead(guess);
    }
  }

  /** The stops follow the order to decode, which puts the decoder first in line for a core. */
  private void decode(Phase next, int[] done, Facts facts) {
    phase = next;
    stop = next == Phase.DECODING_EARLY ? null : StopMoment.now(batch, done);
    Node planner = attempts.planner(done);
    Decoding started = attempts.next(done, facts.rule(), this::decodingEnded);
    decoding = started;
    if (batch.terms().getDecodeAtUser()) {
      started.forUsers(attempts.needsRankTest(facts.rule()));
    } else {
      started.atEdge(planner);
    }
    // A short decoding has ended by now, and has moved the batch on.
    if (phase == Phase.DECODING) {
      freeNodes();
    }
  }

  private void stopNodes(int[] done) {
    phase = Phase.DECODING;
    stop = StopMoment.now(batch, done);
    freeNodes();
  }

  private void freeNodes() {
    boolean answerIsNear = decoding != null && decoding.wasHandedOver();
    batch.shared().stops().stop(dispatch, answerIsNear);
    if (tails != null) {
      tails.stopped();
    }
  }

  private void send(int[] done) {
    phase = Phase.SENDING;
    delivery.send(
        Objects.requireNonNull(result), stop == null ? StopMoment.now(batch, done) : stop);
    if (phase == Phase.SENDING) {
      freeNodes();
    }
  }

  private void decodingEnded(DecodingResult outcome) {
    if (outcome instanceof Good good) {
      attempts.succeeded(good.runs());
      decoding = null;
      result = good;
      attempts.dropForecast();
      phase =
          phase == Phase.DECODING_EARLY || phase == Phase.HANDED_OVER
              ? Phase.HOLDING
              : Phase.DECODED;
    } else {
      if (outcome instanceof Undecodable undecodable) {
        attempts.failed(undecodable);
      } else if (outcome instanceof TooLarge tooLarge) {
        attempts.failed(tooLarge);
      }
      collectMore();
    }
    advance();
  }

  private void collectMore() {
    attempts.dropForecast();
    abandonDecoding();
    batch.shared().stops().resume(dispatch);
    phase = Phase.COLLECTING;
    stop = null;
  }

  private void abandonDecoding() {
    if (decoding != null) {
      decoding.cancel();
      decoding = null;
    }
  }

  void requestEnded() {
    if (--waitingRequests > 0) {
      return;
    }
    phase = Phase.ENDED;
    abandonDecoding();
    delivery.cancel();
    freeNodes();
    batch.shared().stops().batchEnded();
    batch.loop().after(headStartNanos, this::close);
    onEnd.run();
  }

  private void close() {
    batch.shared().stops().resume(dispatch);
    dispatch.close();
    // Only now are the nodes rid of X.
    batch.tasks().close();
  }

  /** What the batch is waiting for, in words. */
  String holdUp() {
    if (phase == Phase.SENDING) {
      return "waiting for the emulated downlink";
    }
    if (phase == Phase.DECODING || phase == Phase.TRYING) {
      Node decoder = decoding == null ? null : decoding.decoder();
      return (decoder == null ? "the coordinator" : decoder.name()) + " was decoding";
    }
    return "waiting for products from "
        + batch.nodes().stream()
            .filter(node -> received.rows(node.index) < batch.model().queueRows(node.index))
            .map(
                node ->
                    node.name()
                        + (node.trouble().isEmpty() ? "" : " (which " + node.trouble() + ")"))
            .collect(Collectors.joining(", "));
  }

  private boolean involves(Node node) {
    return node.index < batch.model().design().edges();
  }
}
