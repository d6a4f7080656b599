package dev.outpace.coding.scheme;

import dev.outpace.coding.Part;

/**
 * A rule that deals coded symbols into the nodes' queues, and so gives the assignment matrix A of
 * Section II. To add one, implement this and register it in {@link DesignParts}.
 */
public interface Layout {
  /** Refuses sizes that this layout cannot serve. Nothing is allocated by them. */
  void check(int edges, int symbols);

  /** The length of one node's queue when a code of this length is dealt to this many nodes. */
  long queueSymbols(int edges, int symbols, int node);

  /** The head of a node's queue that is its own work, before the copies of other nodes' work. */
  default int shareSymbols(int edges, int symbols, int node) {
    return (int) queueSymbols(edges, symbols, node);
  }

  Assignment assign(int edges, int symbols);

  /** The fewest distinct symbols that any {@code nodes} whole queues hold, or a bound below it. */
  default long fewestDistinct(int edges, int symbols, int nodes) {
    return WorstSurvivors.fewestDistinct(assign(edges, symbols), nodes, symmetric());
  }

  /** Whether any two sets of equally many whole queues overlap in the same way. */
  default boolean symmetric() {
    return false;
  }

  /** Z: how many nodes together learn nothing of the vectors. A symbol takes Z + 1 copies. */
  default int privacy() {
    return 0;
  }

  Part store();
}
