package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.runtime.wire.Decoder;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Decode;
import dev.outpace.v1.Emulation;
import dev.outpace.v1.JobState;
import dev.outpace.v1.Packed;
import dev.outpace.v1.ToEdge;
import dev.outpace.v1.Work;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Tells the nodes what to compute for one batch, and repeats what was lost. This is the only class
 * that reads the injected delays, and it only passes them on.
 */
final class Dispatch {
  private static final long NOT_ORDERED = -1;

  private final Shared shared;
  private final long batch;
  private final Model model;
  private final Packed x;
  private final Emulation emulation;
  private final ReceivedProducts harvest;
  private final long startNanos;
  private final int[] limitRows;
  private final int[] orderedFrom;

  /** The last ping that went out before each node's standing order. */
  private final long[] orderedAfterPing;

  private boolean started;

  Dispatch(
      Shared shared,
      long batch,
      Model model,
      Matrix x,
      Emulation emulation,
      ReceivedProducts harvest) {
    this.shared = shared;
    this.batch = batch;
    this.model = model;
    this.x = Matrices.pack(x);
    this.emulation = emulation;
    this.harvest = harvest;
    startNanos = shared.loop().nanos();
    int edges = model.design.edges();
    limitRows = new int[edges];
    orderedFrom = new int[edges];
    orderedAfterPing = new long[edges];
    Arrays.setAll(limitRows, model::headRows);
    Arrays.fill(orderedAfterPing, NOT_ORDERED);
  }

  long startNanos() {
    return startNanos;
  }

  /** Sets every node to work that can, and is not working already. */
  void run() {
    for (Node node : shared.members().holding(model)) {
      if (!ordered(node.index)) {
        order(node);
      }
    }
    started = true;
  }

  /**
   * Stops the nodes that are sending. Those that are silent or done are left until they speak or
   * the answer has gone, since on a small machine waking them would hold up the decoder.
   */
  void haltSenders() {
    for (Node node : shared.members().holding(model)) {
      int rows = harvest.rows(node.index);
      if (rows > 0 && rows < limitRows[node.index]) {
        halt(node);
      }
    }
  }

  void haltAll() {
    shared.members().holding(model).forEach(this::halt);
  }

  void halt(Node node) {
    if (ordered(node.index)) {
      node.send(ToEdge.newBuilder().setStop(batch).build());
      forget(node.index);
    }
  }

  /** Releases the held-back tails that hold something missing. */
  void hedge(int[] done) {
    for (Node node : shared.members().holding(model)) {
      if (limitRows[node.index] < model.queueRows(node.index) && tailHelps(node.index, done)) {
        limitRows[node.index] = model.queueRows(node.index);
        order(node);
      }
    }
  }

  private boolean tailHelps(int node, int[] done) {
    int[] withHead = done.clone();
    withHead[node] = Math.max(done[node], model.headRows(node) / model.design.code().symbolRows());
    return model.stoppingSet.holdsMissing(node, withHead);
  }

  void planAhead(Forecast forecast) {
    Decode.Builder plan =
        Decode.newBuilder()
            .setBatch(batch)
            .setVersion(model.version())
            .setCoded(Decoder.pack(forecast.runs));
    forecast.planner.send(ToEdge.newBuilder().setDecode(plan).build());
  }

  boolean ordered(int node) {
    return orderedAfterPing[node] != NOT_ORDERED;
  }

  /** Notes that the node has lost its order. */
  void forget(int node) {
    orderedAfterPing[node] = NOT_ORDERED;
  }

  /** Chunks behind a lost one keep coming for a while; one repeated order is enough for all. */
  void gap(Node node) {
    if (orderedFrom[node.index] != harvest.rows(node.index)) {
      order(node);
    }
  }

  /** Orders again if the node's report shows that a message in either direction was lost. */
  void reconcile(Node node, long answeredPing, @Nullable JobState job) {
    int index = node.index;
    if (ordered(index)
        && answeredPing > orderedAfterPing[index]
        && (job == null
            || job.getSentRows() > harvest.rows(index)
            || job.getLimitRows() < limitRows[index])) {
      order(node);
    }
  }

  private void order(Node node) {
    int index = node.index;
    int from = harvest.rows(index);
    if (from >= limitRows[index] || !node.serves(model.version()) || node.congested()) {
      return;
    }
    Work.Builder work =
        Work.newBuilder()
            .setBatch(batch)
            .setVersion(model.version())
            .setX(x)
            .setFromRow(from)
            .setLimitRows(limitRows[index])
            .setStepRows(model.stepRows);
    if (emulation.getDelayNanosCount() > 0) {
      long served = started ? shared.loop().nanos() - startNanos : 0;
      work.setDelayNanos(Math.max(0, emulation.getDelayNanos(index) - served))
          .setProductNanos(emulation.getProductNanos(index));
    }
    node.send(ToEdge.newBuilder().setWork(work).build());
    orderedFrom[index] = from;
    orderedAfterPing[index] = shared.members().lastPing();
  }
}
