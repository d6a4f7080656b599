package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.policy.RecentTimes;
import dev.outpace.coordinator.core.batch.AttemptResult.Failed;
import dev.outpace.coordinator.core.batch.AttemptResult.Good;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.v1.Decoded;
import dev.outpace.v1.JobState;
import dev.outpace.v1.Products;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One product W X, from the first order to the answer. Each method is called by an event of the
 * {@link EventQueue}: it changes a fact, and {@link #decide} then works out what follows.
 *
 * <p>Three questions have one owner each. How far each node may go is for the policy, through
 * {@link Dispatch}. Whether the products are enough is for {@link Sufficiency}. Who decodes them is
 * for the {@link Attempt}.
 */
final class Batch {
  private final BatchContext batch;
  private final ReceivedProducts received;
  private final Dispatch dispatch;
  private final Sufficiency sufficiency;
  private final PlanAhead ahead;
  private final Delivery delivery;
  private final Runnable onEnd;
  private final Runnable startAgain;

  private int waitingRequests;
  private int attempts;

  /** The attempt that is under way. */
  private @Nullable Attempt attempt;

  private @Nullable Good result;

  /** Null for as long as the nodes should work. */
  private @Nullable StopMoment stop;

  /** The users are being told, or have all gone, so nothing is left to decide. */
  private boolean concluded;

  /** {@code startAgain} takes the requests away, to a new batch. */
  Batch(
      BatchContext batch,
      NodeInputs inputs,
      List<Request> requests,
      RecentTimes recent,
      Runnable onEnd,
      Runnable startAgain) {
    this.startAgain = startAgain;
    this.batch = batch;
    this.onEnd = onEnd;
    received = batch.received();
    dispatch = new Dispatch(batch, inputs, recent);
    sufficiency = new Sufficiency(batch);
    ahead = new PlanAhead(batch, dispatch::limitRows);
    delivery = new Delivery(batch, requests);
    for (Request request : requests) {
      if (!request.ended()) {
        waitingRequests++;
        request.joined(this);
      }
    }
  }

  void decide() {
    if (concluded) {
      return;
    }
    long now = batch.events().nanos();
    int[] done = received.done();
    if (attempt != null) {
      attempt.review();
    } else if (result == null) {
      Sufficiency.Selection planned = ahead.select(done);
      Sufficiency.Selection selection =
          planned != null ? planned : sufficiency.select(done, dispatch::underWay);
      if (selection != null) {
        attempt = new Attempt(batch, ++attempts, selection, this::attemptEnded);
      } else if (sufficiency.hopeless(done) && giveUp()) {
        return;
      } else {
        ahead.review();
      }
    }

    boolean decodes = result != null || (attempt != null && !attempt.doubtful());
    if (decodes && stop == null && sufficiency.mayStop(done)) {
      stop = StopMoment.at(now, batch, done);
    }
    dispatch.setWorking(stop == null);
    if (result != null && stop != null) {
      concluded = true;
      delivery.send(result, stop);
    } else if (result != null) {
      batch.took(BatchPath.ANSWER_AWAITED_THE_STOP);
    }
  }

  /**
   * Nodes that joined too late for a share can serve a new batch, with new shares. Returns false
   * while such nodes may still come.
   */
  private boolean giveUp() {
    if (!sufficiency.enoughAfresh(batch::mayServeAfresh)) {
      batch.took(BatchPath.GIVEN_UP);
      concluded = true;
      delivery.fail(Failures.of(batch, sufficiency.lackingBytes()));
    } else if (sufficiency.enoughAfresh(node -> node.reachable() && batch.mayServeAfresh(node))) {
      batch.took(BatchPath.SHARED_AFRESH);
      concluded = true;
      batch.events().post(this::end);
      startAgain.run();
    }
    return concluded;
  }

  /** Takes a chunk, unless it comes after the stop. */
  boolean products(Node node, Products chunk) {
    if (!involves(node) || stop != null || concluded) {
      return false;
    }
    int before = received.symbols(node.index);
    switch (received.add(node.index, chunk, batch.elapsedNanos())) {
      case NEW -> arrived(node, received.symbols(node.index) - before);
      case GAP -> dispatch.gap(node);
      case MALFORMED -> batch.blame(node, "sent malformed products");
      case REPEATED -> {}
    }
    return true;
  }

  /** A decision looks at every node, so it is left out while the products cannot yet be enough. */
  private void arrived(Node node, int symbols) {
    dispatch.arrived(node.index);
    if (sufficiency.stillShortAfter(symbols)) {
      ahead.review();
    } else {
      decide();
    }
  }

  void decoded(Node node, Decoded reply) {
    if (attempt != null) {
      attempt.decoded(node, reply);
    }
  }

  private void attemptEnded(AttemptResult outcome) {
    attempt = null;
    if (outcome instanceof Good good) {
      result = good;
    } else if (outcome instanceof Failed failed) {
      batch.took(BatchPath.ATTEMPT_FAILED);
      sufficiency.failed(failed);
      stop = null;
    }
    decide();
  }

  /** Repairs lost messages, and says whether the node should be working on this batch. */
  boolean reconcile(Node node, @Nullable JobState job) {
    return involves(node) && dispatch.reconcile(node, job);
  }

  /** The node has dropped all its work, as it does when its stream ends. */
  void lost(Node node) {
    if (involves(node)) {
      dispatch.forget(node.index);
    }
  }

  /** Forgets a guilty node's products. A result that has passed its check stands. */
  void distrust(Node node) {
    if (involves(node) && !concluded && received.discard(node.index)) {
      batch.took(BatchPath.PRODUCTS_DISCARDED);
      dispatch.forget(node.index);
      sufficiency.forgetFailure();
      cancelAttempt();
      stop = null;
    }
  }

  private void cancelAttempt() {
    if (attempt != null) {
      attempt.cancel();
      attempt = null;
    }
  }

  /** For any caller, since it only posts an event. A batch that nobody waits for ends. */
  void requestEnded() {
    if (--waitingRequests == 0) {
      concluded = true;
      batch.events().post(this::end);
    }
  }

  private void end() {
    cancelAttempt();
    delivery.cancel();
    onEnd.run();
    dispatch.close((stop == null ? batch.events().nanos() : stop.nanos()) - batch.startNanos());
    // Only then are the nodes rid of X.
    batch.events().afterEvents(batch.tasks()::close);
  }

  /** What the batch is waiting for, in words. */
  String holdUp() {
    if (concluded) {
      return "waiting for the emulated downlink";
    }
    if (attempt != null && (stop != null || attempt.doubtful())) {
      Node decoder = attempt.decoder();
      return (decoder == null ? "the coordinator" : decoder.name()) + " was decoding";
    }
    return "waiting for products from "
        + batch.nodes().stream()
            .filter(node -> received.rows(node.index) < dispatch.limitRows(node.index))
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
