package dev.outpace.coding.code.generator;

import dev.outpace.coding.code.Code;
import dev.outpace.coding.code.DecodingCost;
import dev.outpace.coding.code.DecodingPlan;
import dev.outpace.coding.code.Operations;
import dev.outpace.coding.matrix.Arithmetic;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** The cost of decoding a generator code. */
final class GeneratorCost {
  private GeneratorCost() {}

  /** Counts what the real decoder does on a random set of rows, made larger until it decodes. */
  static DecodingCost ofInactivation(GeneratorSpec spec, Arithmetic arithmetic, int received) {
    Code code = spec.build(arithmetic);
    int[] order = Structure.shuffled(spec.symbols());
    int count = Math.min(order.length, Math.max(received, spec.sourceSymbols()));
    Optional<DecodingPlan> plan = code.plan(Arrays.copyOf(order, count));
    for (int more = 1; plan.isEmpty() && count < order.length; more *= 2) {
      count = Math.min(order.length, count + more);
      plan = code.plan(Arrays.copyOf(order, count));
    }
    double edges = (double) spec.generator().entries() * count / order.length;
    Operations counted =
        plan.map(found -> new Operations(found.planOperations(), found.columnOperations()))
            .orElse(new Operations(edges, edges * spec.symbolRows()));
    // This style's unit is an edge of the graph. Dense work is quicker, by words of bits or by SIMD
    // lanes, and over GF(2) the rows of a block share words too.
    Operations built =
        arithmetic == Arithmetic.BINARY
            ? new Operations(
                edges + counted.plan() / 200, counted.column() / Math.min(spec.symbolRows(), 16))
            : new Operations(edges + counted.plan() / 15, counted.column());
    return DecodingCost.fixed(DecodingCost.Style.SPARSE, counted, built);
  }

  /** With u of the m source symbols missing: 2u³ to invert, and 2um for each row of a block. */
  static DecodingCost ofElimination(GeneratorSpec spec, Arithmetic arithmetic) {
    Generator generator = spec.generator();
    int sources = generator.columns();
    boolean systematic = IntStream.range(0, sources).allMatch(row -> generator.degree(row) == 1);
    // Unless the first rows are the systematic ones, their share of all rows must do.
    double usuallyMissing = (double) sources * generator.structure().combiningRows / spec.symbols();
    return new DecodingCost() {
      @Override
      public Style style() {
        return Style.BLOCKS;
      }

      @Override
      public Operations counted(Received received) {
        double missing = missing(received);
        return new Operations(
            2 * missing * missing * missing, 2 * missing * sources * spec.symbolRows());
      }

      /**
       * This style's unit is an operation of GF(2^8), which is 64 of GF(2), or one of GF(p). Most
       * of the inversion is matrix products, which are quicker than other planning.
       */
      @Override
      public Operations built(Received received) {
        Operations counted = counted(received);
        double gathering = missing(received) * sources + 4.0 * sources;
        double copying = (double) COPY_OPERATIONS * sources * spec.symbolRows();
        return arithmetic == Arithmetic.BINARY
            ? new Operations(gathering + counted.plan() / 2000, counted.column() / 64 + copying / 8)
            : new Operations(4 * gathering + counted.plan() / 40, 2 * counted.column() + copying);
      }

      private double missing(Received received) {
        return systematic ? received.erasedSource() : usuallyMissing;
      }
    };
  }
}
