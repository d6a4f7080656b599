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

  /** This design without its code's coefficients. */
  public Schedule schedule() {
    return new Schedule(
        rows, edges, code.sourceSymbols(), code.symbols(), code.symbolRows(), layout, stop, hedge);
  }

  /** The symbols in the queue of a node. */
  public int queueSymbols(int node) {
    return schedule().queueSymbols(node);
  }

  /** The coded rows that a node stores. */
  public int queueRows(int node) {
    return schedule().queueRows(node);
  }

  /** The coded rows on the node that stores most. */
  public int longestQueueRows() {
    return schedule().longestQueueRows();
  }

  /** See {@link Layout#privacy}. */
  public int privacy() {
    return layout.privacy();
  }

  /** The paper's Ro. */
  public double outerRate() {
    return schedule().outerRate();
  }

  /** The paper's Ri. */
  public double innerRate() {
    return schedule().innerRate();
  }

  /** See {@link Schedule#toleratedFailures}. */
  public int toleratedFailures() {
    return schedule().toleratedFailures();
  }
}
