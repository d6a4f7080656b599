package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.privacy.Sharing;
import dev.outpace.coding.scheme.Run;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.NodeTrace;
import dev.outpace.v1.Packed;
import dev.outpace.v1.Products;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * The products of one batch that have arrived: from each node, a head of its queue. They stay in
 * the chunks that they came in. A chunk never changes, so other threads may put them together.
 */
final class ReceivedProducts {
  enum Outcome {
    NEW,
    REPEATED,
    /** An earlier chunk was lost. */
    GAP,
    MALFORMED
  }

  /** The products of the rows from {@code from} on, one row for each vector. */
  private record Chunk(int from, Matrix products) {
    int end() {
      return from + products.cols();
    }
  }

  /** What has come from one node. Times count from the batch's start. */
  private static final class Head {
    final List<Chunk> chunks = new ArrayList<>();
    int rows;
    long firstNanos;
    long lastNanos;
    long lagNanos;
    long queueNanos;
  }

  private final Model model;
  private final NodeInputs inputs;
  private final int vectors;
  private final int symbolRows;
  private final Head[] heads;
  private int senders;
  private int latestSender;

  ReceivedProducts(Model model, NodeInputs inputs, int vectors) {
    this.model = model;
    this.inputs = inputs;
    this.vectors = vectors;
    symbolRows = model.design().code().symbolRows();
    heads = new Head[model.design().edges()];
    Arrays.setAll(heads, node -> new Head());
  }

  /** Products that are already here are never overwritten, since they may have been checked. */
  Outcome add(int node, Products message, long sinceStartNanos) {
    Packed packed = message.getProducts();
    int from = message.getFromRow();
    int end = from + packed.getCols();
    if (from < 0
        || packed.getRows() != inputs.packed(node).getRows()
        || !model.queueCheck(node).covers(end)) {
      return Outcome.MALFORMED;
    }
    Head head = heads[node];
    int have = head.rows;
    if (from > have || end <= have) {
      return from > have ? Outcome.GAP : Outcome.REPEATED;
    }
    Matrix arrived;
    try {
      arrived = Matrices.unpack(packed, model.arithmetic());
    } catch (IllegalArgumentException e) {
      return Outcome.MALFORMED;
    }
    head.chunks.add(
        new Chunk(have, from == have ? arrived : arrived.columnRange(have - from, end - from)));
    if (have == 0) {
      head.firstNanos = sinceStartNanos;
      senders++;
    }
    head.rows = end;
    head.lastNanos = sinceStartNanos;
    head.lagNanos = message.getLagNanos();
    head.queueNanos = message.getQueueNanos();
    latestSender = node;
    return Outcome.NEW;
  }

  /** Forgets what a node sent, and says whether there was anything. */
  boolean discard(int node) {
    boolean any = heads[node].rows > 0;
    heads[node] = new Head();
    senders -= any ? 1 : 0;
    return any;
  }

  int rows(int node) {
    return heads[node].rows;
  }

  int symbols(int node) {
    return heads[node].rows / symbolRows;
  }

  /** How many nodes have sent something. */
  int senders() {
    return senders;
  }

  /** The size of the latest chunk of a node that has sent some. */
  int chunkRows(int node) {
    List<Chunk> chunks = heads[node].chunks;
    return chunks.get(chunks.size() - 1).products().cols();
  }

  /** When the first chunk arrived from a node that has sent some. */
  long firstNanos(int node) {
    return heads[node].firstNanos;
  }

  /** When the node's latest chunk arrived, or -1. */
  long lastNanos(int node) {
    return heads[node].rows == 0 ? -1 : heads[node].lastNanos;
  }

  /** How long the batch waited on this node for earlier batches. */
  long queueNanos(int node) {
    return heads[node].queueNanos;
  }

  int latestSender() {
    return latestSender;
  }

  /** D(t) of equation (2), in whole symbols. */
  int[] done() {
    int[] done = new int[heads.length];
    for (int node = 0; node < heads.length; node++) {
      done[node] = symbols(node);
    }
    return done;
  }

  long totalRows() {
    long rows = 0;
    for (Head head : heads) {
      rows += head.rows;
    }
    return rows;
  }

  /** A calculation, for any thread, of these runs' products with X, side by side. */
  Supplier<Matrix> gather(List<Run> runs) {
    Chunk[][] chunks = snapshot();
    Sharing sharing = inputs.sharing();
    if (sharing == null) {
      return () -> sideBySide(chunks, runs, vectors);
    }
    int[] done = done();
    return () -> unmasked(chunks, sharing, model.stoppingSet().copies(runs, done), runs);
  }

  private Matrix sideBySide(Chunk[][] chunks, List<Run> runs, int rows) {
    Matrix gathered = model.arithmetic().zeros(rows, Run.symbols(runs) * symbolRows);
    int at = 0;
    for (Run run : runs) {
      int count = run.count() * symbolRows;
      copy(chunks[run.node()], run.from() * symbolRows, count, gathered, at);
      at += count;
    }
    return gathered;
  }

  private Matrix unmasked(
      Chunk[][] chunks, Sharing sharing, List<List<Run>> stretches, List<Run> runs) {
    Matrix gathered = model.arithmetic().zeros(vectors, Run.symbols(runs) * symbolRows);
    int rows = inputs.packed(0).getRows();
    int at = 0;
    for (List<Run> copies : stretches) {
      Matrix products =
          sharing.join(
              copies.stream().mapToInt(Run::node).toArray(),
              copy -> sideBySide(chunks, List.of(copies.get(copy)), rows));
      gathered.copyColumns(at, products, 0, products.cols());
      at += products.cols();
    }
    return gathered;
  }

  /** A calculation, for any thread, of which nodes have sent a wrong product so far. */
  Supplier<List<Integer>> audit() {
    Chunk[][] chunks = snapshot();
    return () -> {
      List<Integer> guilty = new ArrayList<>();
      for (int node = 0; node < chunks.length; node++) {
        if (chunks[node].length > 0
            && !model.queueCheck(node).accepts(inputs.matrix(node), joined(chunks[node]))) {
          guilty.add(node);
        }
      }
      return guilty;
    };
  }

  private Chunk[][] snapshot() {
    Chunk[][] chunks = new Chunk[heads.length][];
    for (int node = 0; node < heads.length; node++) {
      chunks[node] = heads[node].chunks.toArray(new Chunk[0]);
    }
    return chunks;
  }

  private Matrix joined(Chunk[] chunks) {
    if (chunks.length == 1) {
      return chunks[0].products();
    }
    Matrix joined =
        model.arithmetic().zeros(chunks[0].products().rows(), chunks[chunks.length - 1].end());
    copy(chunks, 0, joined.cols(), joined, 0);
    return joined;
  }

  private static void copy(Chunk[] chunks, int fromRow, int rows, Matrix target, int at) {
    for (int i = 0, copied = 0; copied < rows; i++) {
      int skipped = fromRow + copied - chunks[i].from();
      int count = Math.min(rows - copied, chunks[i].products().cols() - skipped);
      if (count > 0) {
        target.copyColumns(at + copied, chunks[i].products(), skipped, count);
        copied += count;
      }
    }
  }

  NodeTrace trace(int node) {
    Head head = heads[node];
    return NodeTrace.newBuilder()
        .setRows(head.rows)
        .setFirstNanos(head.firstNanos)
        .setLastNanos(head.lastNanos)
        .setLagNanos(head.lagNanos)
        .setQueueNanos(head.queueNanos)
        .build();
  }
}
