package dev.outpace.coding.scheme;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** How little the whole queues of some nodes can hold, for an assignment that has no formula. */
final class WorstSurvivors {
  /** Every set of nodes is tried while sets times nodes times groups stays below this. */
  private static final long MOST_STEPS = 5_000_000;

  /** The planner asks about many private designs, and their bound is seldom far off. */
  private static final long MOST_PRIVATE_STEPS = 100_000;

  private WorstSurvivors() {}

  /**
   * Exact where there are few sets to try or no symbol is repeated; otherwise a bound below.
   *
   * @param symmetric whether any one set of nodes stands for all
   */
  static long fewestDistinct(Assignment assignment, int nodes, boolean symmetric) {
    int edges = assignment.edges();
    long steps = symmetric ? 0 : Subsets.count(edges, nodes) * edges * assignment.groups.count();
    if (assignment.copiesNeeded() > 1 && steps > MOST_PRIVATE_STEPS) {
      return boundForSeveralCopies(assignment, nodes);
    }
    if (!assignment.repeats() || steps > MOST_STEPS) {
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
    } while (!symmetric && Subsets.advance(survivors, edges));
    return fewest;
  }

  /**
   * To lose a symbol, the lost nodes must hold one more copy of it than can be spared. At worst the
   * longest queues are lost, and hold nothing but such copies, of the symbols with the fewest.
   */
  private static long boundForSeveralCopies(Assignment assignment, int nodes) {
    int edges = assignment.edges();
    int[] queues = IntStream.range(0, edges).map(assignment::queueSymbols).toArray();
    List<Coverage.Piece> pieces = new Coverage(assignment, queues).pieces();
    pieces.sort(Comparator.comparingInt(Coverage.Piece::diversity));
    long lostCopies = IntStream.of(queues).sorted().skip(nodes).asLongStream().sum();
    long kept = 0;
    for (Coverage.Piece piece : pieces) {
      int fatal = piece.diversity() - assignment.copiesNeeded() + 1;
      long lost = fatal > edges - nodes ? 0 : Math.min(piece.run().count(), lostCopies / fatal);
      lostCopies -= lost * fatal;
      kept += piece.run().count() - lost;
    }
    return kept;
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
