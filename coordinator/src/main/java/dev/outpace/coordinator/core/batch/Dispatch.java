package dev.outpace.coordinator.core.batch;

import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.runtime.wire.Decoder;
import dev.outpace.v1.Decode;
import dev.outpace.v1.Emulation;
import dev.outpace.v1.JobState;
import dev.outpace.v1.Packed;
import dev.outpace.v1.ToEdge;
import dev.outpace.v1.Work;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Tells the nodes what to compute for one batch, and repeats what was lost. This is the only class
 * that reads the injected delays, and it only passes them on.
 */
final class Dispatch {
  private final BatchContext batch;
  private final Model model;
  private final ReceivedProducts received;
  private final Packed x;
  private final int[] limitRows;
  private final int[] orderedFrom;
  private final long[] firstOrderNanos;
  private final BitSet ordered = new BitSet();
  private final BitSet everOrdered = new BitSet();

  Dispatch(BatchContext batch, Packed x) {
    this.batch = batch;
    this.x = x;
    model = batch.model();
    received = batch.received();
    int edges = model.design().edges();
    limitRows = new int[edges];
    orderedFrom = new int[edges];
    firstOrderNanos = new long[edges];
    Arrays.setAll(limitRows, model::headRows);
  }

  void open() {
    batch.nodes().forEach(node -> node.open(batch.id(), batch.link(node)));
  }

  /** Stops the nodes, and withdraws whatever has not yet left for them. */
  void close() {
    stopAll();
    batch.nodes().forEach(node -> node.close(batch.id()));
  }

  /** Sets every node to work that can, and is not working already. */
  void run() {
    for (Node node : batch.nodes()) {
      if (!ordered.get(node.index)) {
        order(node);
      }
    }
  }

  /** Stops the nodes that have begun to send and are not done. */
  void stopSenders() {
    for (Node node : batch.nodes()) {
      int rows = received.rows(node.index);
      if (rows > 0 && rows < limitRows[node.index]) {
        stop(node);
      }
    }
  }

  void stopAll() {
    batch.nodes().forEach(this::stop);
  }

  void stop(Node node) {
    if (ordered.get(node.index)) {
      node.send(ToEdge.newBuilder().setStop(batch.id()).build());
      forget(node.index);
    }
  }

  /** Releases the held-back tails that hold something missing. */
  void releaseTails(int[] done) {
    for (Node node : batch.nodes()) {
      if (limitRows[node.index] < model.queueRows(node.index) && tailHelps(node.index, done)) {
        raise(node.index, model.queueRows(node.index));
      }
    }
  }

  /** Has a node that has no order yet stop short of its queue's end. */
  void hold(int node, int rows) {
    limitRows[node] = rows;
  }

  /** Lets a node go on to this row. */
  void raise(int node, int rows) {
    if (rows > limitRows[node]) {
      limitRows[node] = rows;
      order(batch.node(node));
    }
  }

  private boolean tailHelps(int node, int[] done) {
    int[] withHead = done.clone();
    withHead[node] =
        Math.max(done[node], model.headRows(node) / model.design().code().symbolRows());
    return model.stoppingSet().holdsMissing(node, withHead);
  }

  void planAhead(Forecast forecast) {
    Decode.Builder plan =
        Decode.newBuilder()
            .setBatch(batch.id())
            .setVersion(model.version())
            .setCoded(Decoder.pack(forecast.runs));
    forecast.decoder.send(ToEdge.newBuilder().setDecode(plan).build());
  }

  boolean ordered(int node) {
    return ordered.get(node);
  }

  /** Notes that the node has lost its order. */
  void forget(int node) {
    ordered.clear(node);
  }

  /** Chunks behind a lost one keep coming for a while; one repeated order is enough for all. */
  void gap(Node node) {
    if (orderedFrom[node.index] != received.rows(node.index)) {
      order(node);
    }
  }

  /**
   * Orders again if the node's report shows that a message in either direction was lost. On a slow
   * link reports overtake X and the products, and say nothing of them until those have arrived.
   */
  void reconcile(Node node, @Nullable JobState job) {
    int index = node.index;
    if (ordered.get(index)
        && !node.inTransit(batch.id())
        && (job == null
            || job.getSentRows() > received.rows(index)
            || job.getLimitRows() < limitRows[index])) {
      order(node);
    }
  }

  private void order(Node node) {
    int index = node.index;
    int from = received.rows(index);
    if (from >= limitRows[index] || !batch.serves(node)) {
      return;
    }
    Work.Builder work =
        Work.newBuilder()
            .setBatch(batch.id())
            .setVersion(model.version())
            .setX(x)
            .setFromRow(from)
            .setLimitRows(limitRows[index])
            .setStepRows(model.stepRows());
    Emulation emulation = batch.emulation();
    if (emulation.getDelayNanosCount() > 0) {
      work.setDelayNanos(from > 0 ? 0 : delayLeft(index))
          .setProductNanos(emulation.getProductNanos(index));
    }
    node.send(ToEdge.newBuilder().setWork(work).build());
    orderedFrom[index] = from;
    ordered.set(index);
  }

  /** A node straggles once for a batch, however often it is ordered. */
  private long delayLeft(int node) {
    long now = batch.loop().nanos();
    if (!everOrdered.get(node)) {
      everOrdered.set(node);
      firstOrderNanos[node] = now;
    }
    return Math.max(0, batch.emulation().getDelayNanos(node) - (now - firstOrderNanos[node]));
  }
}
