package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.scheme.Run;
import dev.outpace.coding.scheme.StoppingSet;
import dev.outpace.coordinator.core.batch.Decoding.Good;
import dev.outpace.coordinator.core.batch.Decoding.Undecodable;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.members.Members;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.runtime.loop.Effort;
import dev.outpace.runtime.wire.Ids;
import dev.outpace.v1.Decoded;
import dev.outpace.v1.Emulation;
import dev.outpace.v1.JobState;
import dev.outpace.v1.Products;
import dev.outpace.v1.Terms;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One product W X, from the first order to the answer. Every event changes a fact and then calls
 * {@link #advance}, which alone decides whether to go on, stop, decode, answer or fail.
 */
public final class Batch {
  /** What the answers get before the remaining nodes are woken to be stopped. */
  private static final long HEAD_START_NANOS = 400_000;

  private final Shared shared;
  private final long id;
  private final Model model;
  private final Terms terms;
  private final Matrix x;
  private final ReceivedProducts harvest;
  private final Dispatch dispatch;
  private final Delivery delivery;
  private final Hedging hedging;
  private final Runnable onEnd;
  private int waiting;
  private int rounds;
  private @Nullable Forecast forecast;
  private @Nullable Decoding decoding;
  private @Nullable Good result;
  private @Nullable Undecodable refused;
  private boolean stopped;
  private long stoppedNanos;

  /** Whether the answer is on its way, or nobody waits for one. */
  private boolean settled;

  Batch(
      Shared shared,
      long id,
      List<Request> requests,
      Emulation emulation,
      HeadTimes headTimes,
      Runnable onEnd) {
    this.shared = shared;
    this.id = id;
    this.onEnd = onEnd;
    model = requests.get(0).model;
    terms = requests.get(0).terms;
    waiting = requests.size();
    x = stack(requests);
    harvest = new ReceivedProducts(model, x);
    dispatch = new Dispatch(shared, id, model, x, emulation, harvest);
    delivery = new Delivery(shared, id, requests, harvest, emulation.getTransmissionNanos());
    hedging = new Hedging(shared.loop(), model, headTimes);
  }

  private static Matrix stack(List<Request> requests) {
    int vectors = 0;
    for (Request request : requests) {
      vectors += request.x.rows();
    }
    Matrix first = requests.get(0).x;
    Matrix x = first.arithmetic().zeros(vectors, first.cols());
    int at = 0;
    for (Request request : requests) {
      x.copyRows(at, request.x, 0, request.x.rows());
      at += request.x.rows();
    }
    return x;
  }

  void start() {
    hedging.start(this::advance);
    advance();
  }

  /** Takes a chunk, unless it comes after the stop. */
  boolean products(Node node, Products chunk) {
    if (!involves(node)) {
      return false;
    }
    if (stopped) {
      dispatch.halt(node);
      return false;
    }
    long elapsed = shared.loop().nanos() - dispatch.startNanos();
    switch (harvest.add(node.index, chunk, elapsed)) {
      case NEW -> {
        hedging.arrived(node.index, harvest.rows(node.index), elapsed);
        advance();
      }
      case GAP -> dispatch.gap(node);
      case MALFORMED ->
          shared.blame().accept(node, "sent malformed products in batch " + Ids.show(id));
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
  boolean reconcile(Node node, long answeredPing, @Nullable JobState job) {
    if (!involves(node)) {
      return false;
    }
    dispatch.reconcile(node, answeredPing, job);
    return dispatch.ordered(node.index);
  }

  /** The node has dropped all its work, as it does when its stream ends. */
  public void lost(Node node) {
    if (involves(node)) {
      dispatch.forget(node.index);
    }
  }

  /** Forgets a guilty node's products. A result that has passed its check stands. */
  public void distrust(Node node) {
    if (involves(node) && !settled && harvest.discard(node.index)) {
      dispatch.forget(node.index);
      refused = null;
      abandonDecoding();
    }
  }

  public void advance() {
    if (settled) {
      return;
    }
    Members members = shared.members();
    StoppingSet set = model.stoppingSet;
    int[] done = harvest.done();
    int[] outlook = members.outlook(model, done, node -> node.serves(model.version()));
    boolean ruleMet = set.contains(done);
    boolean ruleWaived = terms.getStopWhenDecodable() || !set.contains(outlook);
    if (result != null || decoding != null) {
      if (ruleMet || ruleWaived) {
        stop();
      } else {
        dispatch.run();
      }
      if (result != null && stopped) {
        settled = true;
        delivery.send(result, x.rows(), dispatch.startNanos(), stoppedNanos);
      } else if (decoding != null) {
        decoding.review();
      }
      return;
    }
    int distinct = set.distinct(done);
    boolean noMore = distinct == set.distinct(outlook);
    Forecast standing = rounds == 0 ? forecast : null;
    if (standing != null && standing.cameTrue(done)) {
      decode(standing.runs, standing.planner, ruleMet, ruleWaived);
    } else if (ruleMet
        ? isNew(distinct)
        : (standing == null || noMore) && worthDecoding(distinct, ruleWaived, noMore)) {
      decode(
          ruleMet && refused == null ? set.keep(done) : set.all(done), null, ruleMet, ruleWaived);
    } else if (refused != null && refused.claimant() != null && noMore) {
      stop();
      prepare(set.all(done)).here();
    } else if (hopeless(done, distinct)) {
      delivery.fail(members.missing(model));
    } else {
      stopped = false;
      if (hedging.due(members)) {
        dispatch.hedge(done);
      }
      dispatch.run();
      lookAhead();
    }
  }

  private void lookAhead() {
    if (forecast == null && rounds == 0 && rateless() && !terms.getDecodeAtUser()) {
      forecast = Forecast.make(model, harvest, shared.members());
      if (forecast != null) {
        dispatch.planAhead(forecast);
      }
    }
  }

  /** The stops follow the order to decode, which puts the decoder first in line for a core. */
  private void decode(
      List<Run> runs, @Nullable Node prepared, boolean ruleMet, boolean ruleWaived) {
    Decoding started = prepare(runs);
    stopped = ruleMet || ruleWaived;
    stoppedNanos = shared.loop().nanos();
    if (terms.getDecodeAtUser()) {
      started.forUsers(rateless() && (refused != null || ruleWaived));
    } else {
      started.atEdge(prepared);
    }
    if (stopped) {
      dispatch.haltSenders();
    }
  }

  /** Whether to decode although the stopping set has not been reached. */
  private boolean worthDecoding(int distinct, boolean ruleWaived, boolean noMore) {
    CodeSpec code = model.design.code();
    if (!isNew(distinct)) {
      return false;
    }
    if (!ruleWaived) {
      // The answer is then held until the stop, so this only overlaps decoding with computing.
      return rateless() && !terms.getDecodeAtUser() && distinct >= code.cheapFrom();
    }
    long sparingNanos = harvest.expectedNanos(code.cheapFrom() - distinct);
    return noMore || distinct >= code.cheapFrom() || sparingNanos > Effort.tightDecoding(code);
  }

  private boolean isNew(int distinct) {
    return refused == null
        ? distinct >= model.design.code().sourceSymbols()
        : distinct > refused.symbols();
  }

  private boolean hopeless(int[] done, int distinct) {
    int[] outlook =
        shared.members().outlook(model, done, node -> node.mayYetServe(model.version()));
    int reachable = model.stoppingSet.distinct(outlook);
    return reachable < model.design.code().sourceSymbols()
        || (refused != null && reachable == distinct);
  }

  private Decoding prepare(List<Run> runs) {
    decoding = new Decoding(shared, id, ++rounds, model, x, harvest, runs, this::decodingEnded);
    return decoding;
  }

  private void decodingEnded(Decoding.Result outcome) {
    decoding = null;
    if (outcome instanceof Good good) {
      Node doubter = refused == null ? null : refused.claimant();
      if (refused != null
          && doubter != null
          && refused.symbols() == ReceivedProducts.symbols(good.runs())) {
        shared
            .loop()
            .after(
                0, () -> shared.blame().accept(doubter, "failed to decode batch " + Ids.show(id)));
      }
      result = good;
    } else if (outcome instanceof Undecodable undecodable) {
      refused = undecodable;
    }
    advance();
  }

  private void abandonDecoding() {
    if (decoding != null) {
      decoding.cancel();
      decoding = null;
    }
  }

  private void stop() {
    if (!stopped) {
      stopped = true;
      stoppedNanos = shared.loop().nanos();
      dispatch.haltSenders();
    }
  }

  void requestEnded() {
    if (--waiting == 0) {
      settled = true;
      abandonDecoding();
      shared.loop().after(HEAD_START_NANOS, dispatch::haltAll);
      hedging.end(shared.loop().nanos() - dispatch.startNanos());
      onEnd.run();
    }
  }

  /** What the batch is waiting for, in words. */
  String holdUp() {
    if (settled) {
      return "the emulated downlink was sending";
    }
    if (stopped) {
      Node decoder = decoding == null ? null : decoding.decoder();
      return (decoder == null ? "the coordinator" : decoder.name()) + " was decoding";
    }
    return "waiting for products from "
        + shared.members().holding(model).stream()
            .filter(node -> harvest.rows(node.index) < model.queueRows(node.index))
            .map(
                node ->
                    node.name()
                        + (node.trouble().isEmpty() ? "" : " (which " + node.trouble() + ")"))
            .collect(Collectors.joining(", "));
  }

  private boolean rateless() {
    return !model.design.code().mds();
  }

  private boolean involves(Node node) {
    return node.index < model.design.edges();
  }
}
