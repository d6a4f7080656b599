package dev.outpace.coding.scheme;

import dev.outpace.coding.Part;
import java.util.List;
import java.util.stream.IntStream;

/**
 * {@link CyclicLayout} for nodes that differ in storage or speed. The symbols are dealt in turn to
 * the nodes whose shares are not yet full.
 *
 * @param shares for each node, the symbols that it is the first to compute
 * @param queues for each node, its share and the copies behind it
 */
public record UnevenLayout(List<Integer> shares, List<Integer> queues) implements Layout {
  static final String KIND = "uneven";

  public UnevenLayout {
    shares = List.copyOf(shares);
    queues = List.copyOf(queues);
  }

  static UnevenLayout read(Part part) {
    return new UnevenLayout(
        IntStream.of(part.list("shares")).boxed().toList(),
        IntStream.of(part.list("queues")).boxed().toList());
  }

  @Override
  public Part store() {
    return Part.of(KIND).withList("shares", unboxed(shares)).withList("queues", unboxed(queues));
  }

  @Override
  public void check(int edges, int symbols) {
    DesignChecks.within("shares", shares.size(), edges, edges);
    DesignChecks.within("queues", queues.size(), edges, edges);
    for (int node = 0; node < edges; node++) {
      DesignChecks.within("symbols in a share", shares.get(node), 0, symbols);
      DesignChecks.within("symbols in a queue", queues.get(node), shares.get(node), symbols);
    }
    DesignChecks.within(
        "symbols in all shares", shares.stream().mapToLong(share -> share).sum(), symbols, symbols);
  }

  @Override
  public long queueSymbols(int edges, int symbols, int node) {
    return queues.get(node);
  }

  @Override
  public int shareSymbols(int edges, int symbols, int node) {
    return shares.get(node);
  }

  @Override
  public Assignment assign(int edges, int symbols) {
    return Assignment.cyclic(new Groups.Dealt(unboxed(shares)), unboxed(queues));
  }

  private static int[] unboxed(List<Integer> values) {
    return values.stream().mapToInt(Integer::intValue).toArray();
  }
}
