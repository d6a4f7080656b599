package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.policy.Policy;
import dev.outpace.coding.policy.RecentTimes;
import dev.outpace.coding.policy.Steering;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.runtime.wire.Emulations;
import dev.outpace.v1.Emulation;
import dev.outpace.v1.JobState;
import dev.outpace.v1.ToEdge;
import dev.outpace.v1.Work;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the nodes of one batch working as far as its policy lets them, or else stopped, and repeats
 * what was lost. This is the only class that reads the injected delays, and it only passes them on.
 */
final class Dispatch {
  private static final long NOT_YET = -1;

  private final BatchContext batch;
  private final Model model;
  private final ReceivedProducts received;
  private final NodeInputs inputs;
  private final List<Node> nodes;
  private final Steering steering;
  private final int symbolRows;

  /** The rows of each node's latest order. A limit of 0 means that it has none. */
  private final int[] orderedFrom;

  private final int[] orderedLimit;
  private final long[] firstOrderNanos;

  private boolean working;
  private boolean instructionsDue;
  private boolean observationDue;
  private boolean settled;
  private Loop.Timer review = Loop.Timer.NONE;
  private long reviewNanos = Policy.NEVER;

  Dispatch(BatchContext batch, NodeInputs inputs, RecentTimes recent) {
    this.batch = batch;
    this.inputs = inputs;
    model = batch.model();
    received = batch.received();
    nodes = batch.nodes();
    steering = new Steering(batch.policy(), model.checkpoints(), model.stoppingSet(), recent);
    symbolRows = model.design().code().symbolRows();
    orderedFrom = new int[nodes.size()];
    orderedLimit = new int[nodes.size()];
    firstOrderNanos = new long[nodes.size()];
    Arrays.fill(firstOrderNanos, NOT_YET);
    for (Node node : nodes) {
      node.open(batch.id(), Emulations.link(batch.emulation(), node.index));
    }
  }

  /** The nodes hear of it once the events at hand have run, so an answer leaves before the stop. */
  void setWorking(boolean wanted) {
    working = wanted;
    observationDue = true;
    instructSoon();
  }

  /** Notes a node's chunk. Most need no word from the policy, and so no look at the others. */
  void arrived(int node) {
    steering.arrived(node, received.symbols(node), received.lastNanos(node));
    if (!settled && steering.due()) {
      instructSoon();
    }
  }

  private void instructSoon() {
    if (!instructionsDue) {
      instructionsDue = true;
      batch.events().afterEvents(this::instruct);
    }
  }

  /** Stops the nodes for good, and withdraws whatever has not yet left for them. */
  void close(long stopNanos) {
    observe();
    steering.end(stopNanos);
    Laggards.judge(batch, steering, stopNanos);
    setWorking(false);
    batch.events().afterEvents(() -> nodes.forEach(node -> node.close(batch.id())));
  }

  private void instruct() {
    instructionsDue = false;
    if (working) {
      if (observationDue) {
        observe();
      }
      steering.review(batch.elapsedNanos());
      settled = steering.settled();
    }
    for (Node node : nodes) {
      if (working && orderedLimit[node.index] < limitRows(node.index)) {
        if (orderedLimit[node.index] > 0) {
          batch.took(BatchPath.LIMIT_RAISED);
        }
        order(node);
      } else if (!working && orderedLimit[node.index] > 0) {
        if (received.rows(node.index) < orderedLimit[node.index]) {
          node.send(ToEdge.newBuilder().setStop(batch.id()).build());
        } else {
          node.finish(batch.id());
        }
        forget(node.index);
      }
    }
    reviewAt(working ? steering.nextReviewNanos() : Policy.NEVER);
  }

  private void observe() {
    observationDue = false;
    for (Node node : nodes) {
      int index = node.index;
      steering.serves(index, batch.serves(node));
      steering.arrived(index, received.symbols(index), received.lastNanos(index));
    }
  }

  private void reviewAt(long nanos) {
    if (nanos != reviewNanos) {
      reviewNanos = nanos;
      review.cancel();
      if (nanos != Policy.NEVER) {
        review = batch.events().after(nanos - batch.elapsedNanos(), () -> setWorking(working));
      }
    }
  }

  int limitRows(int node) {
    return steering.limit(node) * symbolRows;
  }

  /** Whether some node has begun to send, and has more to come. */
  boolean underWay() {
    for (Node node : nodes) {
      int rows = received.rows(node.index);
      if (rows > 0 && rows < limitRows(node.index) && batch.serves(node)) {
        return true;
      }
    }
    return false;
  }

  /** Notes that the node has lost its order. */
  void forget(int node) {
    orderedLimit[node] = 0;
  }

  /** Chunks behind a lost one keep coming for a while; one repeated order is enough for all. */
  void gap(Node node) {
    if (orderedFrom[node.index] != received.rows(node.index)) {
      repeat(node);
    }
  }

  /**
   * Orders again if the node's report shows that a message in either direction was lost. On a slow
   * link reports overtake X and the products, and say nothing of them until those have arrived.
   *
   * @return whether the node should have a job for this batch
   */
  boolean reconcile(Node node, @Nullable JobState job) {
    int index = node.index;
    boolean ordered = orderedLimit[index] > 0;
    if (ordered
        && !node.inTransit(batch.id())
        && (job == null
            || job.getSentRows() > received.rows(index)
            || job.getLimitRows() < orderedLimit[index])) {
      repeat(node);
    }
    return ordered;
  }

  private void repeat(Node node) {
    batch.took(BatchPath.ORDER_REPEATED);
    order(node);
  }

  private void order(Node node) {
    int index = node.index;
    int from = received.rows(index);
    if (from >= limitRows(index) || !batch.serves(node)) {
      return;
    }
    Work.Builder work =
        Work.newBuilder()
            .setBatch(batch.id())
            .setVersion(model.version())
            .setX(inputs.packed(index))
            .setFromRow(from)
            .setLimitRows(limitRows(index))
            .setStepRows(model.stepRows());
    Emulation emulation = batch.emulation();
    if (emulation.getDelayNanosCount() > 0) {
      work.setDelayNanos(from > 0 ? 0 : delayLeft(index))
          .setProductNanos(emulation.getProductNanos(index));
    }
    node.send(ToEdge.newBuilder().setWork(work).build());
    orderedFrom[index] = from;
    orderedLimit[index] = limitRows(index);
  }

  /** A node straggles once for a batch, however often it is ordered. */
  private long delayLeft(int node) {
    long now = batch.elapsedNanos();
    if (firstOrderNanos[node] == NOT_YET) {
      firstOrderNanos[node] = now;
    }
    return Math.max(0, batch.emulation().getDelayNanos(node) - (now - firstOrderNanos[node]));
  }
}
