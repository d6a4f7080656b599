package dev.outpace.coding.code.inactivation;

import dev.outpace.coding.code.DecodingCost;
import dev.outpace.coding.code.Operations;
import dev.outpace.coding.matrix.Arithmetic;

/** Turns the counts of a trial decoding into a cost. */
public final class SparseCost {
  /** An edge of the graph takes a plan as long as this many steps of elimination. */
  private static final double OPERATIONS_PER_EDGE = 5;

  /** Over GF(2) a block's rows share words, so this many take as long as a single row. */
  private static final double ROWS_PER_STEP = 16;

  private SparseCost() {}

  /** {@code edges} counts the terms of all the received symbols. */
  public static DecodingCost of(
      Operations counted, double edges, Arithmetic arithmetic, int symbolRows) {
    double sharing = arithmetic == Arithmetic.BINARY ? Math.min(symbolRows, ROWS_PER_STEP) : 1;
    // On a real clock, a plan's time goes into walking the graph, more than into elimination.
    Operations built =
        new Operations(edges + counted.plan() / OPERATIONS_PER_EDGE, counted.column() / sharing);
    return DecodingCost.fixed(DecodingCost.Style.SPARSE, counted, built);
  }
}
