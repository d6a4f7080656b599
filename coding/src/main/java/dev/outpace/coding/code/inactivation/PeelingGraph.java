package dev.outpace.coding.code.inactivation;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The bipartite graph of coded and source symbols, in the forms that peeling reads. Immutable.
 *
 * <p>A few heavy symbols hold most of the edges, yet can only release a source symbol near the end,
 * and cost the most to substitute. So the symbols are kept in tiers by degree, and peeling walks
 * the edges of a tier only once the lighter ones are exhausted.
 */
public final class PeelingGraph {
  static final int TIERS = 3;
  private static final int MAX_LIGHT_DEGREE = 16;

  final SparseRows matrix;

  /** For each symbol, its source symbols. */
  final Adjacency neighbours;

  /** For each tier that peeling uses and each source symbol, the symbols that hold it. */
  final Adjacency[] tiers;

  /** For each light symbol, the sum of {@link #tally} over its neighbours; 0 for any other. */
  final long[] lightTallies;

  private final int maxLightDegree;
  private final int heavyDegree;

  private PeelingGraph(SparseRows matrix, int maxLightDegree, int heavyDegree, int peeledTiers) {
    this.matrix = matrix;
    this.neighbours = matrix.lists();
    this.maxLightDegree = maxLightDegree;
    this.heavyDegree = heavyDegree;
    this.tiers =
        IntStream.range(0, peeledTiers)
            .<IntPredicate>mapToObj(tier -> symbol -> tier(symbol) == tier)
            .map(members -> neighbours.inverse(matrix.columns(), members))
            .toArray(Adjacency[]::new);
    this.lightTallies = new long[matrix.rows()];
    for (int symbol = 0; symbol < matrix.rows(); symbol++) {
      if (tier(symbol) == 0) {
        for (int at = neighbours.starts[symbol]; at < neighbours.starts[symbol + 1]; at++) {
          lightTallies[symbol] += tally(neighbours.items[at]);
        }
      }
    }
  }

  /** For inactivation decoding. Symbols of {@code heavyDegree} or more are used last. */
  public static PeelingGraph sparse(SparseRows matrix, int heavyDegree) {
    return new PeelingGraph(matrix, MAX_LIGHT_DEGREE, heavyDegree, TIERS);
  }

  /** For plain elimination: only symbols of degree one release, and all else is inactive. */
  public static PeelingGraph dense(SparseRows matrix) {
    return new PeelingGraph(matrix, 1, 2, 1);
  }

  /** The heap of a sparse graph without weights: each edge both ways, and a peeler's workspace. */
  public static long bytes(long symbols, long sources, long edges) {
    return 8 * edges + 32 * symbols + 48 * sources;
  }

  /** Whether symbols of any degree may release a source symbol. */
  public boolean peels() {
    return tiers.length == TIERS;
  }

  public SparseRows matrix() {
    return matrix;
  }

  /**
   * One source symbol's share of a tally. The low half of a sum of these counts the source symbols
   * and the high half adds up their numbers, so a tally of one names its source symbol.
   */
  static long tally(int source) {
    return (long) source << 32 | 1;
  }

  /** 0 for a light symbol, 2 for a heavy one, and 1 between. */
  int tier(int symbol) {
    int degree = neighbours.size(symbol);
    return degree <= maxLightDegree ? 0 : degree < heavyDegree ? 1 : 2;
  }
}
