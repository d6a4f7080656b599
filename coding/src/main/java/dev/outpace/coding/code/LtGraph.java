package dev.outpace.coding.code;

/**
 * The bipartite graph of an LT code, in the forms that peeling reads.
 *
 * <p>A few heavy symbols hold most of the edges, yet can only release a source symbol near the end.
 * Their edges are kept apart so that peeling need not walk them until then.
 */
final class LtGraph {
  private static final int MAX_LIGHT_DEGREE = 16;

  /** For each symbol, its source symbols. */
  final Adjacency neighbours;

  /** For each source symbol, the light symbols that hold it. */
  final Adjacency light;

  final Adjacency heavy;

  /** For each light symbol, the sum of {@link #tally} over its neighbours; 0 for a heavy one. */
  final long[] lightTallies;

  LtGraph(CodeSpec.Lt spec) {
    neighbours = LtGenerator.neighbours(spec);
    light = neighbours.inverse(spec.sourceSymbols(), this::isLight);
    heavy = neighbours.inverse(spec.sourceSymbols(), symbol -> !isLight(symbol));
    lightTallies = new long[spec.symbols()];
    for (int source = 0; source < spec.sourceSymbols(); source++) {
      for (int at = light.starts[source]; at < light.starts[source + 1]; at++) {
        lightTallies[light.items[at]] += tally(source);
      }
    }
  }

  /**
   * One source symbol's share of a tally. The low half of a sum of these counts the source symbols
   * and the high half adds up their numbers, so a tally of one names its source symbol.
   */
  static long tally(int source) {
    return (long) source << 32 | 1;
  }

  boolean isLight(int symbol) {
    return neighbours.size(symbol) <= MAX_LIGHT_DEGREE;
  }
}
