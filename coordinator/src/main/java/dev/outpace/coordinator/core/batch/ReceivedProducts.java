package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.scheme.Run;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.NodeTrace;
import dev.outpace.v1.Packed;
import dev.outpace.v1.Products;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The products of one batch that have arrived: from each node, a head of its queue. */
final class ReceivedProducts {
  enum Outcome {
    NEW,
    REPEATED,
    /** An earlier chunk was lost. */
    GAP,
    MALFORMED
  }

  private final Model model;
  private final Matrix x;
  private final Matrix[] products;
  private final int[] rows;
  private final int[] chunkRows;
  private final long[] firstNanos;
  private final long[] lastNanos;
  private final long[] lagNanos;

  ReceivedProducts(Model model, Matrix x) {
    this.model = model;
    this.x = x;
    int edges = model.design.edges();
    products = new Matrix[edges];
    rows = new int[edges];
    chunkRows = new int[edges];
    firstNanos = new long[edges];
    lastNanos = new long[edges];
    lagNanos = new long[edges];
  }

  /** Products that are already here are never overwritten, since they may have been checked. */
  Outcome add(int node, Products chunk, long sinceStartNanos) {
    Packed packed = chunk.getProducts();
    int from = chunk.getFromRow();
    int end = from + packed.getCols();
    if (from < 0 || packed.getRows() != x.rows() || !model.queueChecks.get(node).covers(end)) {
      return Outcome.MALFORMED;
    }
    int have = rows[node];
    if (from > have || end <= have) {
      return from > have ? Outcome.GAP : Outcome.REPEATED;
    }
    Matrix arrived;
    try {
      arrived = Matrices.unpack(packed, model.arithmetic);
    } catch (IllegalArgumentException e) {
      return Outcome.MALFORMED;
    }
    if (have == 0) {
      products[node] = model.arithmetic.zeros(x.rows(), model.queueRows(node));
      firstNanos[node] = sinceStartNanos;
    }
    products[node].copyColumns(have, arrived, have - from, end - have);
    rows[node] = end;
    chunkRows[node] = end - have;
    lastNanos[node] = sinceStartNanos;
    lagNanos[node] = chunk.getLagNanos();
    return Outcome.NEW;
  }

  /** Forgets what a node sent, and says whether there was anything. */
  boolean discard(int node) {
    if (rows[node] == 0) {
      return false;
    }
    rows[node] = 0;

    return true;
  }

  /** How long this many more symbols would take, at the rates that the nodes have shown. */
  long expectedNanos(int symbols) {
    double rowsPerNano = 0;
    for (int node = 0; node < rows.length; node++) {
      if (rows[node] > 0 && rows[node] < model.queueRows(node)) {
        rowsPerNano += rows[node] / (1.0 + lastNanos[node] - firstNanos[node]);
      }
    }
    return (long) ((double) symbols * model.design.code().symbolRows() / rowsPerNano);
  }

  int rows(int node) {
    return rows[node];
  }

  /** The size of the node's latest chunk. */
  int chunkRows(int node) {
    return chunkRows[node];
  }

  /** When the node's latest chunk arrived, or -1. */
  long lastNanos(int node) {
    return rows[node] == 0 ? -1 : lastNanos[node];
  }

  /** The paper's D(t), in symbols. */
  int[] done() {
    int[] done = new int[rows.length];
    for (int node = 0; node < rows.length; node++) {
      done[node] = rows[node] / model.design.code().symbolRows();
    }
    return done;
  }

  /** The products of these runs side by side, one row for each vector. */
  Matrix gather(List<Run> runs) {
    int symbolRows = model.design.code().symbolRows();
    Matrix gathered = model.arithmetic.zeros(x.rows(), symbols(runs) * symbolRows);
    int at = 0;
    for (Run run : runs) {
      int count = run.count() * symbolRows;
      gathered.copyColumns(at, products[run.node()], run.from() * symbolRows, count);
      at += count;
    }
    return gathered;
  }

  static int symbols(List<Run> runs) {
    int symbols = 0;
    for (Run run : runs) {
      symbols += run.count();
    }
    return symbols;
  }

  /** A calculation, for any thread, of which nodes have sent a wrong product so far. */
  Supplier<List<Integer>> audit() {
    Matrix[] heads = new Matrix[rows.length];
    for (int node = 0; node < rows.length; node++) {
      heads[node] = rows[node] == 0 ? null : products[node].columnRange(0, rows[node]);
    }
    return () -> {
      List<Integer> guilty = new ArrayList<>();
      for (int node = 0; node < heads.length; node++) {
        if (heads[node] != null && !model.queueChecks.get(node).accepts(x, heads[node])) {
          guilty.add(node);
        }
      }
      return guilty;
    };
  }

  NodeTrace trace(int node) {
    return NodeTrace.newBuilder()
        .setRows(rows[node])
        .setFirstNanos(firstNanos[node])
        .setLastNanos(lastNanos[node])
        .setLagNanos(lagNanos[node])
        .build();
  }
}
