package dev.outpace.coding.scheme;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.code.CodeSpec;
import org.jspecify.annotations.Nullable;

/**
 * A scheme with every parameter fixed. It is all that the roles know of a scheme. Designs arrive
 * over the wire and from disk, so an inconsistent one is refused with a {@link BadInputException}.
 *
 * @param scheme the name shown to users; nothing branches on it
 * @param rows the rows of W, the paper's k
 * @param edges the paper's e
 */
public record Design(
    String scheme,
    int rows,
    int edges,
    CodeSpec code,
    Layout layout,
    StopRule stop,
    @Nullable Hedge hedge) {
  public static final int MAX_ROWS = 100_000_000;
  public static final int MAX_EDGES = 1024;

  public Design {
    DesignChecks.check(scheme, rows, edges, code, layout, stop, hedge);
  }

  /** The symbols in the queue of each node. */
  public int queueSymbols() {
    return (int) layout.queueSymbols(edges, code.symbols());
  }

  /** The coded rows that each node stores. */
  public int queueRows() {
    return queueSymbols() * code.symbolRows();
  }

  /** The paper's Ro. */
  public double outerRate() {
    return (double) code.sourceSymbols() / code.symbols();
  }

  /** The paper's Ri. */
  public double innerRate() {
    return code.symbols() / ((double) edges * queueSymbols());
  }

  /** How many nodes, whichever they are, may never answer while the rest hold enough to decode. */
  public int toleratedFailures() {
    int needed = stop instanceof StopRule.Counts counts ? counts.distinct() : code.sourceSymbols();
    int survivors = 1;
    while (layout.fewestDistinct(edges, code.symbols(), survivors) < needed) {
      survivors++;
    }
    return edges - survivors;
  }
}
