package dev.outpace.coding.code.lt;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.SplitMix64;
import dev.outpace.coding.code.inactivation.Adjacency;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Draws the source symbols of each LT symbol as in Section III-A: a degree d from Ω, and then d
 * source symbols, uniformly and without replacement. Stored shards depend on every bit of this,
 * which docs/reference/codes.md lays down.
 */
public final class LtGenerator {
  private static final int MAX_EDGES = 1 << 30;

  private final LtSpec spec;

  /** The weights of all degrees up to each. */
  private final double[] cumulative;

  LtGenerator(LtSpec spec) {
    this.spec = spec;
    int sources = spec.sourceSymbols();
    RobustSoliton soliton = new RobustSoliton(sources, spec.spike(), spec.zeta());
    cumulative = new double[sources + 1];
    for (int degree = 1; degree <= sources; degree++) {
      cumulative[degree] = cumulative[degree - 1] + soliton.weight(degree);
    }
  }

  /** For each symbol, the source symbols whose sum it is. */
  public static Adjacency neighbours(LtSpec spec) {
    return new LtGenerator(spec).neighbours(IntStream.range(0, spec.symbols()).toArray());
  }

  /** The same for these symbols, in their order. */
  Adjacency neighbours(int[] symbols) {
    int[] starts = drawDegrees(symbols);
    int[] items = new int[starts[symbols.length]];
    int[] lastUser = new int[spec.sourceSymbols()];
    Arrays.fill(lastUser, -1);
    for (int place = 0; place < symbols.length; place++) {
      long stream = SplitMix64.output(spec.seed(), symbols[place]);
      int degree = starts[place + 1] - starts[place];
      for (int i = 0; i < degree; i++) {
        // Floyd's sampling: a uniform subset from exactly one draw for each member.
        int top = spec.sourceSymbols() - degree + i;
        // The high half of the product scales 63 random bits to a number from 0 to top.
        int pick = (int) Math.multiplyHigh(SplitMix64.output(stream, i + 1) >>> 1, 2L * (top + 1));
        int source = lastUser[pick] == place ? top : pick;
        lastUser[source] = place;
        items[starts[place] + i] = source;
      }
    }
    return new Adjacency(starts, items);
  }

  /** The running totals of the symbols' degrees. */
  private int[] drawDegrees(int[] symbols) {
    int sources = spec.sourceSymbols();
    int[] starts = new int[symbols.length + 1];
    for (int place = 0; place < symbols.length; place++) {
      long stream = SplitMix64.output(spec.seed(), symbols[place]);
      // The top 53 bits fill a double in [0, 1).
      double uniform = (double) (SplitMix64.output(stream, 0) >>> 11) * 0x1p-53;
      double threshold = uniform * cumulative[sources];
      // A scan costs no more than drawing the neighbours will.
      int degree = 1;
      while (degree < sources && cumulative[degree] <= threshold) {
        degree++;
      }
      starts[place + 1] = starts[place] + degree;
      if (starts[place + 1] > MAX_EDGES) {
        throw new BadInputException(
            spec + " is too dense to hold in memory; use fewer rows or a larger zeta.");
      }
    }
    return starts;
  }
}
