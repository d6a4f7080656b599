package dev.outpace.coding.plan;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.IdentitySpec;
import dev.outpace.coding.code.reedsolomon.AssumedMdsSpec;
import dev.outpace.coding.code.reedsolomon.ReedSolomonDecoder;
import dev.outpace.coding.code.reedsolomon.ReedSolomonSpec;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.StopRule;
import java.util.function.IntFunction;

/**
 * Codes that differ in their length alone. Counts are in symbols.
 *
 * @param distinct how many different symbols decoding needs
 * @param shortest the least length that is of use
 * @param longest the greatest length that can be built
 * @param longestUnasked the greatest length that the planner takes of its own accord
 * @param discardExtra whether symbols beyond {@code distinct} are of no use to the decoder
 * @param rule makes the stopping rule that waits for so many symbols in all
 */
record Family(
    int source,
    int symbolRows,
    int distinct,
    int shortest,
    int longest,
    int longestUnasked,
    boolean discardExtra,
    Maker code,
    IntFunction<StopRule> rule) {
  /** A family that stops at {@code distinct} symbols, whichever they are. */
  Family(
      int source,
      int symbolRows,
      int distinct,
      int longest,
      int longestUnasked,
      boolean discardExtra,
      Maker code) {
    this(
        source,
        symbolRows,
        distinct,
        distinct,
        longest,
        longestUnasked,
        discardExtra,
        code,
        total -> new CountsRule(distinct, total, discardExtra));
  }

  /** Makes the code of a length. */
  interface Maker {
    CodeSpec of(int symbols);
  }

  /**
   * No outer code: the one length is W padded to a multiple of {@code unit}, or to suit limits that
   * differ.
   */
  static Family identity(DesignProblem problem, int unit) {
    int rows =
        problem.setting().equalStorage()
            ? DesignProblem.roundUp(problem.rows(), unit)
            : problem.sourceSymbols(1);
    return new Family(rows, 1, rows, rows, rows, false, IdentitySpec::new);
  }

  /** The rows in a symbol of one long MDS code: real Reed-Solomon, or as the paper assumes. */
  static int mdsSymbolRows(DesignProblem problem) {
    return problem.built() ? new ReedSolomonSpec(1, 1).symbolRows() : 1;
  }

  private static ReedSolomonDecoder decoder(DesignRequest request) {
    String asked = request.get(Parameters.DECODER);
    return asked == null ? ReedSolomonDecoder.DEFAULT : ReedSolomonDecoder.parse(asked);
  }

  /**
   * Whoever asks for the paper's decoder wants it to run, yet repetition often beats it narrowly.
   * Its time grows with the square of the length, so a very long code must still give way.
   */
  static double mdsAllowance(DesignRequest request) {
    return decoder(request) == ReedSolomonDecoder.BERLEKAMP_MASSEY ? 1.5 : 1;
  }

  static Family mds(DesignProblem problem, int source) {
    int longest = problem.built() ? ReedSolomonSpec.MAX_SYMBOLS : CodeSpec.MAX_ROWS;
    ReedSolomonDecoder decoder = decoder(problem.request());
    Maker code =
        symbols ->
            problem.built()
                ? new ReedSolomonSpec(source, symbols, decoder)
                : new AssumedMdsSpec(source, symbols);
    return new Family(source, mdsSymbolRows(problem), source, longest, longest, false, code);
  }
}
