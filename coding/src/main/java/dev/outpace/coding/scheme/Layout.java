package dev.outpace.coding.scheme;

/** How coded symbols are dealt into the nodes' queues: the paper's assignment matrix A. */
public sealed interface Layout {
  /** The length of every queue when a code of this length is dealt to this many nodes. */
  long queueSymbols(int edges, int symbols);

  /** The fewest distinct symbols that any {@code nodes} whole queues hold. */
  long fewestDistinct(int edges, int symbols, int nodes);

  /** The irregular-repetition assignment, with this many symbols in every queue. */
  record Cyclic(int queueSymbols) implements Layout {
    @Override
    public long queueSymbols(int edges, int symbols) {
      return queueSymbols;
    }

    @Override
    public long fewestDistinct(int edges, int symbols, int nodes) {
      // Neighbours overlap most: each adds one column of the first matrix, A1.
      return Math.min(symbols, queueSymbols + (nodes - 1L) * (symbols / edges));
    }
  }

  /** MDS-R's assignment: one batch of symbols for every set of {@code copies} nodes. */
  record Combinatorial(int copies) implements Layout {
    public static final int MAX_BATCHES = 5_000;

    /** The number of batches, or {@link Integer#MAX_VALUE} if there are more than that. */
    public long batches(int edges) {
      return choose(edges, copies);
    }

    @Override
    public long queueSymbols(int edges, int symbols) {
      return (long) symbols * copies / edges;
    }

    @Override
    public long fewestDistinct(int edges, int symbols, int nodes) {
      return symbols - symbols / batches(edges) * choose(edges - nodes, copies);
    }

    private static long choose(int from, int taken) {
      long ways = taken > from ? 0 : 1;
      for (int i = 1; i <= Math.min(taken, from - taken) && ways < Integer.MAX_VALUE; i++) {
        ways = ways * (from - i + 1) / i;
      }
      return Math.min(ways, Integer.MAX_VALUE);
    }
  }
}
