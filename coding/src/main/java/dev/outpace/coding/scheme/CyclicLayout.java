package dev.outpace.coding.scheme;

import dev.outpace.coding.Part;
import java.util.Arrays;

/**
 * The irregular-repetition assignment of Section IV. The symbols are dealt to the nodes in turn,
 * which gives each its own share, a column of A1. A queue holds the node's share, then the next
 * node's, and so on, until it has {@code queueSymbols}.
 */
public record CyclicLayout(int queueSymbols) implements Layout {
  static final String KIND = "cyclic";

  static CyclicLayout read(Part part) {
    return new CyclicLayout(part.intValue("queue-symbols"));
  }

  @Override
  public Part store() {
    return Part.of(KIND).withInteger("queue-symbols", queueSymbols);
  }

  @Override
  public void check(int edges, int symbols) {
    DesignChecks.multiple("coded symbols", symbols, edges);
    DesignChecks.within("symbols in a queue", queueSymbols, symbols / edges, symbols);
  }

  @Override
  public long queueSymbols(int edges, int symbols, int node) {
    return queueSymbols;
  }

  @Override
  public long fewestDistinct(int edges, int symbols, int nodes) {
    // Neighbours overlap most: each adds one share.
    return Math.min(symbols, queueSymbols + (nodes - 1L) * (symbols / edges));
  }

  @Override
  public Assignment assign(int edges, int symbols) {
    int[] queues = new int[edges];
    Arrays.fill(queues, queueSymbols);
    return Assignment.cyclic(new Groups.Interleaved(edges, symbols / edges), queues);
  }
}
