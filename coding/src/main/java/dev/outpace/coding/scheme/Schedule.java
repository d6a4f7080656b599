package dev.outpace.coding.scheme;

import org.jspecify.annotations.Nullable;

/**
 * What decides when a design stops: its sizes, assignment and rule, but no coefficients. The
 * simulator also makes schedules for the binary MDS codes that the paper assumes and that cannot be
 * built. The components are those of {@link Design} and its code.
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
  /** The symbols in the queue of each node. */
  public int queueSymbols() {
    return (int) layout.queueSymbols(edges, symbols);
  }

  /** The coded rows that each node stores. */
  public int queueRows() {
    return queueSymbols() * symbolRows;
  }

  /** The paper's Ro. */
  public double outerRate() {
    return (double) sourceSymbols / symbols;
  }

  /** The paper's Ri. */
  public double innerRate() {
    return symbols / ((double) edges * queueSymbols());
  }

  /** Whether there is an outer code, rather than repetition alone. */
  public boolean coded() {
    return symbols > sourceSymbols;
  }

  /** How many nodes, whichever they are, may never answer while the rest meet the stop rule. */
  public int toleratedFailures() {
    if (!(stop instanceof StopRule.Counts counts)) {
      return edges - ((StopRule.WholeNodes) stop).nodes();
    }
    int survivors = 1;
    while (layout.fewestDistinct(edges, symbols, survivors) < counts.distinct()
        || (long) survivors * queueSymbols() < counts.total()) {
      survivors++;
    }
    return edges - survivors;
  }
}
