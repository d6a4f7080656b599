package dev.outpace.coding.scheme;

import java.util.Arrays;
import java.util.stream.IntStream;

/** How little the whole queues of some nodes can hold, for an assignment that has no formula. */
final class WorstSurvivors {
  /** Every set of nodes is tried while sets times nodes times groups stays below this. */
  private static final long MOST_STEPS = 5_000_000;

  private WorstSurvivors() {}

  /** Exact where there are few sets to try or no symbol is repeated; otherwise a bound below. */
  static long fewestDistinct(Assignment assignment, int nodes) {
    int edges = assignment.edges();
    if (!assignment.repeats()
        || Subsets.count(edges, nodes) * edges * assignment.groups.count() > MOST_STEPS) {
      return bound(assignment, nodes);
    }
    long fewest = Long.MAX_VALUE;
    int[] survivors = IntStream.range(0, nodes).toArray();
    do {
      int[] done = new int[edges];
      for (int node : survivors) {
        done[node] = assignment.queueSymbols(node);
      }
      fewest = Math.min(fewest, new Coverage(assignment, done).distinct());
    } while (Subsets.advance(survivors, edges));
    return fewest;
  }

  /**
   * The best of three bounds. A symbol with more copies than there are lost nodes always survives.
   * No symbol is counted more often than it has copies. And the longest surviving queue is
   * distinct.
   */
  private static long bound(Assignment assignment, int nodes) {
    int edges = assignment.edges();
    int[] queues = IntStream.range(0, edges).map(assignment::queueSymbols).toArray();
    long safe = 0;
    int mostCopies = 1;
    for (Coverage.Piece piece : new Coverage(assignment, queues).pieces()) {
      safe += piece.diversity() > edges - nodes ? piece.run().count() : 0;
      mostCopies = Math.max(mostCopies, piece.diversity());
    }
    Arrays.sort(queues);
    long stored = IntStream.of(queues).limit(nodes).asLongStream().sum();
    return Math.max(Math.max(safe, queues[nodes - 1]), (stored + mostCopies - 1) / mostCopies);
  }
}
