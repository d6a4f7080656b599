package dev.outpace.lab.calibration;

import dev.outpace.coding.code.Code;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.DecodingPlan;
import dev.outpace.coding.code.lt.LtTuning;
import dev.outpace.coding.code.reedsolomon.BlocksSpec;
import dev.outpace.coding.code.reedsolomon.ReedSolomonSpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.model.Costs;
import java.time.Duration;
import java.util.SplittableRandom;

/**
 * One decoder on one random erasure pattern. The planner wants costs for each operation, so every
 * trial has the paper's size.
 */
record DecoderTrial(String name, CodeSpec spec, int received) {
  static final int ROWS = 10_000;
  private static final Duration SPAN = Duration.ofMillis(150);

  /** The paper's overhead, from a code of rate 1/3. */
  static DecoderTrial lt() {
    LtTuning tuning = LtTuning.choose(ROWS, LtTuning.defaultOverhead(ROWS), 2).orElseThrow();
    return new DecoderTrial("lt", tuning.code(ROWS, 3 * ROWS, 1), ROWS + tuning.overhead());
  }

  static DecoderTrial reedSolomon() {
    return new DecoderTrial("reed-solomon", new ReedSolomonSpec(625, 1875), 625);
  }

  static DecoderTrial blocks() {
    return new DecoderTrial("blocks", new BlocksSpec(50, 150, 200), 50);
  }

  /** Warm medians, and the costs that explain them. */
  record Timing(
      DecoderTrial trial,
      double planNanos,
      double oneColumnNanos,
      double allColumnsNanos,
      Costs.Decoder costs) {}

  Timing run(Arithmetic arithmetic, int columns, WarmTimer timer) {
    SplittableRandom random = new SplittableRandom(1);
    Code code = spec.build(arithmetic);
    int[] symbols = random.ints(0, spec.symbols()).distinct().limit(received).toArray();
    Matrix source = arithmetic.random(ROWS, columns, random);
    Matrix products = code.encode(source, symbols);
    Matrix oneColumn = products.columnRange(0, 1);
    DecodingPlan plan = code.plan(symbols).orElseThrow();
    if (!plan.apply(products).equals(source)) {
      throw new IllegalStateException(
          "The %s decoder gave a wrong answer; do not decode on this machine and JVM."
              .formatted(name));
    }
    double planning = timer.medianNanos(() -> code.plan(symbols), SPAN);
    double all = timer.medianNanos(() -> plan.apply(products), SPAN);
    double one = timer.medianNanos(() -> plan.apply(oneColumn), SPAN);
    Costs.Decoder costs = Costs.Decoder.fit(spec, arithmetic, symbols, planning, one, columns, all);
    return new Timing(this, planning, one, all, costs);
  }
}
