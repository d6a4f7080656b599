package dev.outpace.coding.code.lt;

import dev.outpace.coding.code.DecodingCost;
import dev.outpace.coding.code.Operations;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The cost of decoding an LT code, as the real decoder counts it on samples of the distribution.
 */
final class InactivationCost {
  /** Beyond this k a trial run takes seconds, and peeling alone is known to suffice. */
  private static final int LARGEST_TRIAL = 200_000;

  /** Generating an edge of an LT graph takes as long as this many steps of elimination. */
  private static final double OPERATIONS_PER_EDGE = 5;

  /** A search asks for one distribution many times, at every length of the code. */
  private static final Map<LtSpec, DecodingCost> TRIALS = new ConcurrentHashMap<>();

  private static final int MOST_TRIALS_KEPT = 10_000;

  private InactivationCost() {}

  /** The cost of decoding from all the symbols of {@code sample}. */
  static DecodingCost of(LtSpec sample) {
    if (TRIALS.size() > MOST_TRIALS_KEPT) {
      TRIALS.clear();
    }
    return TRIALS.computeIfAbsent(sample, InactivationCost::measure);
  }

  private static DecodingCost measure(LtSpec sample) {
    int source = sample.sourceSymbols();
    LtTuning tuning = new LtTuning(sample.spike(), sample.zeta(), sample.symbols() - source);
    Optional<LtCost> measured =
        source > LARGEST_TRIAL
            ? Optional.empty()
            : LtCost.measure(source, tuning, Math.max(1, Math.min(8, 10_000 / source)));
    double degree = new RobustSoliton(source, sample.spike(), sample.zeta()).meanDegree();
    double edges = sample.symbols() * degree;
    Operations counted =
        measured
            .map(cost -> new Operations(cost.planOperations(), cost.columnOperations()))
            .orElse(new Operations(edges, source * degree));
    // On a real clock, a plan's time goes into building the graph, more than into elimination.
    Operations built =
        new Operations(edges + counted.plan() / OPERATIONS_PER_EDGE, counted.column());
    return DecodingCost.fixed(DecodingCost.Style.SPARSE, counted, built);
  }
}
