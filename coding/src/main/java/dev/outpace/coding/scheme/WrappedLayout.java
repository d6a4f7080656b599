package dev.outpace.coding.scheme;

import dev.outpace.coding.Part;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Queues of any lengths, laid end to end round the code: each starts where the one before it ends.
 * Every symbol so gets the same number of copies, give or take one, which {@link UnevenLayout} does
 * not promise. Nodes that hold W twice between them therefore survive the loss of any one.
 *
 * @param queues the symbols on each node
 */
public record WrappedLayout(List<Integer> queues) implements Layout {
  static final String KIND = "wrapped";

  public WrappedLayout {
    queues = List.copyOf(queues);
  }

  static WrappedLayout read(Part part) {
    return new WrappedLayout(IntStream.of(part.list("queues")).boxed().toList());
  }

  @Override
  public Part store() {
    return Part.of(KIND).withList("queues", lengths());
  }

  @Override
  public void check(int edges, int symbols) {
    DesignChecks.within("queues", queues.size(), edges, edges);
    queues.forEach(queue -> DesignChecks.within("symbols in a queue", queue, 0, symbols));
    long stored = IntStream.of(lengths()).asLongStream().sum();
    DesignChecks.within("symbols in all queues", stored, symbols, (long) edges * symbols);
  }

  @Override
  public long queueSymbols(int edges, int symbols, int node) {
    return queues.get(node);
  }

  /**
   * Up to the next place where a queue starts. Of several that start together, the first has it.
   */
  @Override
  public int shareSymbols(int edges, int symbols, int node) {
    int[] starts = starts(symbols);
    int share = queues.get(node);
    for (int other = 0; other < edges; other++) {
      int ahead = Math.floorMod(starts[other] - starts[node], symbols);
      if (queues.get(other) > 0 && (ahead > 0 || other < node)) {
        share = Math.min(share, ahead);
      }
    }
    return share;
  }

  /** A group is the stretch between two places where queues start. */
  @Override
  public Assignment assign(int edges, int symbols) {
    int[] starts = starts(symbols);
    int[] cuts = IntStream.of(starts).distinct().sorted().toArray();
    int[] sizes = new int[cuts.length];
    Arrays.setAll(sizes, cut -> (cut + 1 < cuts.length ? cuts[cut + 1] : symbols) - cuts[cut]);
    int[][] groupsOfNode = new int[edges][];
    for (int node = 0; node < edges; node++) {
      IntStream.Builder slots = IntStream.builder();
      int group = Arrays.binarySearch(cuts, starts[node]);
      for (int left = queues.get(node); left > 0; group = (group + 1) % cuts.length) {
        slots.add(group);
        left -= sizes[group];
      }
      groupsOfNode[node] = slots.build().toArray();
    }
    return new Assignment(new Groups.Dealt(sizes), groupsOfNode, lengths());
  }

  private int[] starts(int symbols) {
    int[] starts = new int[queues.size()];
    for (int node = 1; node < starts.length; node++) {
      starts[node] = (starts[node - 1] + queues.get(node - 1)) % symbols;
    }
    return starts;
  }

  private int[] lengths() {
    return queues.stream().mapToInt(Integer::intValue).toArray();
  }
}
