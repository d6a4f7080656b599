package dev.outpace.coding.code.lt;

import dev.outpace.coding.BadInputException;
import java.util.Arrays;

/**
 * Draws the source symbols of each LT symbol, as docs/codes.md lays down. Stored shards depend on
 * it, which is why it spells out SplitMix64 instead of trusting a library never to change.
 */
public final class LtGenerator {
  private static final long INCREMENT = 0x9E3779B97F4A7C15L;
  private static final int MAX_EDGES = 1 << 30;

  private LtGenerator() {}

  /** For each symbol, the source symbols whose sum it is. */
  public static Adjacency neighbours(LtSpec spec) {
    int[] starts = drawDegrees(spec);
    int[] items = new int[starts[spec.symbols()]];
    int[] lastUser = new int[spec.sourceSymbols()];
    Arrays.fill(lastUser, -1);
    for (int symbol = 0; symbol < spec.symbols(); symbol++) {
      long stream = draw(spec.seed(), symbol);
      int degree = starts[symbol + 1] - starts[symbol];
      for (int i = 0; i < degree; i++) {
        // Floyd's sampling: a uniform subset from exactly one draw for each member.
        int top = spec.sourceSymbols() - degree + i;
        int pick = (int) Math.multiplyHigh(draw(stream, i + 1) >>> 1, 2L * (top + 1));
        int source = lastUser[pick] == symbol ? top : pick;
        lastUser[source] = symbol;
        items[starts[symbol] + i] = source;
      }
    }
    return new Adjacency(starts, items);
  }

  /** The running totals of the symbols' degrees. */
  private static int[] drawDegrees(LtSpec spec) {
    int sources = spec.sourceSymbols();
    RobustSoliton soliton = new RobustSoliton(sources, spec.spike(), spec.zeta());
    double[] cumulative = new double[sources + 1];
    for (int degree = 1; degree <= sources; degree++) {
      cumulative[degree] = cumulative[degree - 1] + soliton.weight(degree);
    }
    int[] starts = new int[spec.symbols() + 1];
    for (int symbol = 0; symbol < spec.symbols(); symbol++) {
      double uniform = (double) (draw(draw(spec.seed(), symbol), 0) >>> 11) * 0x1p-53;
      double threshold = uniform * cumulative[sources];
      // A scan costs no more than drawing the neighbours will.
      int degree = 1;
      while (degree < sources && cumulative[degree] <= threshold) {
        degree++;
      }
      starts[symbol + 1] = starts[symbol] + degree;
      if (starts[symbol + 1] > MAX_EDGES) {
        throw new BadInputException(
            spec + " is too dense to hold in memory; use fewer rows or a larger zeta.");
      }
    }
    return starts;
  }

  /** Output number {@code index}, from 0, of SplitMix64. */
  private static long draw(long seed, int index) {
    long z = seed + (index + 1L) * INCREMENT;
    z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }
}
