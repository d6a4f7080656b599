package dev.outpace.coding.code.lt;

import java.util.function.IntPredicate;
import java.util.stream.Stream;

/**
 * The bipartite graph of an LT code, in the forms that peeling reads.
 *
 * <p>A few heavy symbols hold most of the edges, yet can only release a source symbol near the end,
 * and cost the most to substitute. So the symbols are kept in tiers by degree, and peeling walks
 * the edges of a tier only once the lighter ones are exhausted.
 */
final class LtGraph {
  private static final int MAX_LIGHT_DEGREE = 16;

  /** For each symbol, its source symbols. */
  final Adjacency neighbours;

  /** For each source symbol, the symbols that hold it: light, below the spike, and the rest. */
  final Adjacency[] tiers;

  /** For each light symbol, the sum of {@link #tally} over its neighbours; 0 for any other. */
  final long[] lightTallies;

  LtGraph(LtSpec spec) {
    neighbours = LtGenerator.neighbours(spec);
    IntPredicate light = this::isLight;
    IntPredicate belowSpike = symbol -> neighbours.size(symbol) < spec.spike();
    tiers =
        Stream.of(light, light.negate().and(belowSpike), light.or(belowSpike).negate())
            .map(tier -> neighbours.inverse(spec.sourceSymbols(), tier))
            .toArray(Adjacency[]::new);
    lightTallies = new long[spec.symbols()];
    for (int symbol = 0; symbol < spec.symbols(); symbol++) {
      if (isLight(symbol)) {
        for (int at = neighbours.starts[symbol]; at < neighbours.starts[symbol + 1]; at++) {
          lightTallies[symbol] += tally(neighbours.items[at]);
        }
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
