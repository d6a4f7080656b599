package dev.outpace.coding.scheme;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.Part;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** An assignment matrix that is given entry by entry, as in a scheme file. Immutable. */
public final class ListedLayout implements Layout {
  static final String KIND = "listed";

  private final int[][] queues;

  /** Made on first use. Two threads may each make it, which does no harm. */
  private volatile @Nullable Assignment assignment;

  /** For each node, the symbols in its queue, counted from 0. Queues may differ in length. */
  public ListedLayout(int[][] queues) {
    this.queues = Arrays.stream(queues).map(int[]::clone).toArray(int[][]::new);
  }

  /** Symbol i goes to node i mod e, and nowhere else. */
  public static ListedLayout inTurn(int edges, int symbols) {
    return inTurn(edges, symbols, 1);
  }

  /** Each symbol in turn goes to the next so many nodes, of which there must be enough. */
  public static ListedLayout inTurn(int edges, int symbols, int copies) {
    int[][] queues = new int[edges][];
    Arrays.setAll(
        queues,
        node ->
            LongStream.iterate(node, copy -> copy < (long) symbols * copies, copy -> copy + edges)
                .mapToInt(copy -> (int) (copy / copies))
                .toArray());
    return new ListedLayout(queues);
  }

  static ListedLayout read(Part part) {
    return new ListedLayout(part.lists("queues"));
  }

  @Override
  public Part store() {
    return Part.of(KIND).withLists("queues", queues);
  }

  @Override
  public void check(int edges, int symbols) {
    DesignChecks.within("queues", queues.length, edges, edges);
    for (int node = 0; node < edges; node++) {
      int[] sorted = queues[node].clone();
      Arrays.sort(sorted);
      for (int i = 0; i < sorted.length; i++) {
        DesignChecks.within("as the number of a coded block", sorted[i] + 1L, 1, symbols);
        if (i > 0 && sorted[i] == sorted[i - 1]) {
          throw new BadInputException(
              "The queue of node %d holds block %d twice; list a block once in a queue."
                  .formatted(node + 1, sorted[i] + 1));
        }
      }
    }
  }

  @Override
  public long queueSymbols(int edges, int symbols, int node) {
    return queues[node].length;
  }

  @Override
  public Assignment assign(int edges, int symbols) {
    Assignment made = assignment;
    if (made == null) {
      made = grouped(symbols);
      assignment = made;
    }
    return made;
  }

  /**
   * Finds the groups: the longest rising chains of symbols that stand together wherever one of them
   * stands. A regular matrix has few, so that its stopping set is as quick as a built-in one's.
   */
  private Assignment grouped(int symbols) {
    int[] before = commonNeighbours(symbols, -1);
    int[] after = commonNeighbours(symbols, 1);
    int[] groupOf = new int[symbols];
    Arrays.fill(groupOf, -1);
    List<int[]> groups = new ArrayList<>();
    int[][] groupsOfNode = new int[queues.length][];
    for (int node = 0; node < queues.length; node++) {
      int[] queue = queues[node];
      IntStream.Builder slots = IntStream.builder();
      for (int from = 0, to = 1; from < queue.length; to++) {
        if (to == queue.length
            || queue[to] < queue[to - 1]
            || after[queue[to - 1]] != queue[to]
            || before[queue[to]] != queue[to - 1]) {
          if (groupOf[queue[from]] < 0) {
            groupOf[queue[from]] = groups.size();
            groups.add(Arrays.copyOfRange(queue, from, to));
          }
          slots.add(groupOf[queue[from]]);
          from = to;
        }
      }
      groupsOfNode[node] = slots.build().toArray();
    }
    int[] lengths = Arrays.stream(queues).mapToInt(queue -> queue.length).toArray();
    return new Assignment(new Groups.Listed(groups.toArray(int[][]::new)), groupsOfNode, lengths);
  }

  /** For each symbol, the one that stands {@code step} from it in all its queues, or else -1. */
  private int[] commonNeighbours(int symbols, int step) {
    int[] neighbours = new int[symbols];
    boolean[] seen = new boolean[symbols];
    for (int[] queue : queues) {
      for (int i = 0; i < queue.length; i++) {
        int neighbour = i + step >= 0 && i + step < queue.length ? queue[i + step] : -1;
        neighbours[queue[i]] =
            !seen[queue[i]] || neighbours[queue[i]] == neighbour ? neighbour : -1;
        seen[queue[i]] = true;
      }
    }
    return neighbours;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ListedLayout listed && Arrays.deepEquals(queues, listed.queues);
  }

  @Override
  public int hashCode() {
    return Arrays.deepHashCode(queues);
  }
}
