package dev.outpace.coding.scheme;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What decides when a design stops: its sizes, assignment and rule, but no coefficients. It is not
 * checked, so the planner can weigh one before it knows that it works. The components are those of
 * {@link Design} and its code.
 */
public record Schedule(
    int rows,
    int edges,
    int sourceSymbols,
    int symbols,
    int symbolRows,
    Layout layout,
    StopRule stop,
    @Nullable Hedge hedge) {

  /** The symbols in the queue of a node. */
  public int queueSymbols(int node) {
    return (int) layout.queueSymbols(edges, symbols, node);
  }

  /**
   * The coded rows that a node stores. With equal queues that is k / (Ro Ri e), as in equation (1).
   */
  public int queueRows(int node) {
    return queueSymbols(node) * symbolRows;
  }

  /** The coded rows on the node that stores most. */
  public int longestQueueRows() {
    return IntStream.range(0, edges).map(this::queueRows).max().orElseThrow();
  }

  /** The symbols in all queues together. */
  public long storedSymbols() {
    return IntStream.range(0, edges)
        .mapToLong(node -> layout.queueSymbols(edges, symbols, node))
        .sum();
  }

  /** The symbols that a node starts on: its whole queue, unless the tail is a hedge. */
  public int headSymbols(int node) {
    return hedge == null
        ? queueSymbols(node)
        : Math.min(hedge.ownSymbols(), layout.shareSymbols(edges, symbols, node));
  }

  /** The products that it takes to know one symbol: Z + 1 for each of its rows. */
  public int productsPerSymbol() {
    return symbolRows * (layout.privacy() + 1);
  }

  /** Ro = k / n1. */
  public double outerRate() {
    return (double) sourceSymbols / symbols;
  }

  /** Ri = n1 / n, where n is the number of symbols stored. */
  public double innerRate() {
    return (double) symbols / storedSymbols();
  }

  /** Whether there is an outer code, rather than repetition alone. */
  public boolean coded() {
    return symbols > sourceSymbols;
  }

  /**
   * How many nodes, whichever they are, may never answer while the rest meet the stop rule. This
   * counts symbols, so a code that is not MDS may survive fewer.
   */
  public int toleratedFailures() {
    return edges - stop.fewestNodes(this);
  }

  long fewestDistinct(int nodes) {
    return layout.fewestDistinct(edges, symbols, nodes);
  }

  /**
   * The fewest nodes that, whichever they are, hold this many distinct symbols and this many in
   * all.
   */
  int fewestNodesFor(int distinct, int total) {
    int[] shortestFirst = IntStream.range(0, edges).map(this::queueSymbols).sorted().toArray();
    long needed = Math.max(total, distinct * (layout.privacy() + 1L));
    long held = 0;
    for (int nodes = 1; nodes < edges; nodes++) {
      held += shortestFirst[nodes - 1];
      if (held >= needed && fewestDistinct(nodes) >= distinct) {
        return nodes;
      }
    }
    return edges;
  }
}
