package dev.outpace.coding.code.lt;

import dev.outpace.coding.code.Code;
import dev.outpace.coding.code.DecodingPlan;
import dev.outpace.coding.matrix.Arithmetic;
import java.util.Optional;
import java.util.stream.IntStream;

/** The means of {@link DecodingPlan}'s operation counts for an LT code, from the real decoder. */
public record LtCost(double planOperations, double columnOperations) {
  /**
   * Plans the decoding of k + φ′ symbols of the binary codes with seeds from 0 to {@code trials}.
   *
   * @return the means over the trials that decode; empty if none does
   */
  public static Optional<LtCost> measure(int sourceSymbols, LtTuning tuning, int trials) {
    int[] symbols = IntStream.range(0, sourceSymbols + tuning.overhead()).toArray();
    double plan = 0;
    double column = 0;
    int decoded = 0;
    for (int seed = 0; seed < trials; seed++) {
      Code code = tuning.code(sourceSymbols, symbols.length, seed).build(Arithmetic.BINARY);
      DecodingPlan found = code.plan(symbols).orElse(null);
      if (found != null) {
        plan += (double) found.planOperations();
        column += (double) found.columnOperations();
        decoded++;
      }
    }
    return decoded == 0
        ? Optional.empty()
        : Optional.of(new LtCost(plan / decoded, column / decoded));
  }
}
