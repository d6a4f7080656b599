package dev.outpace.coding.code.reedsolomon;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.DecodingCost;
import dev.outpace.coding.code.Operations;
import dev.outpace.coding.matrix.Arithmetic;

/** The cost of decoding one long MDS code. */
record LongCodeCost(CodeSpec code, Arithmetic arithmetic) implements DecodingCost {
  @Override
  public Style style() {
    return Style.LONG;
  }

  /** Berlekamp-Massey on each codeword, in the field that the code really uses. */
  @Override
  public Operations counted(Received received) {
    return new Operations(
        0, codewords() * berlekampMassey(code.symbols(), code.symbols() - received.symbols()));
  }

  /** The paper takes one row for a symbol, so its code is longer by the rows in ours. */
  @Override
  public Operations inPaper(Received received) {
    int rows = code.symbolRows();
    return new Operations(
        0, berlekampMassey(code.symbols() * rows, (code.symbols() - received.symbols()) * rows));
  }

  /** Fast transforms over all the code's points, whatever is erased. */
  @Override
  public Operations built(Received received) {
    int levels = levels(code.symbols());
    double butterflies = Math.scalb((double) levels, levels);
    // Over GF(p) the weights of the known points have no transform.
    double weights =
        arithmetic == Arithmetic.BINARY
            ? 2 * butterflies
            : (double) code.sourceSymbols() * code.symbols();
    return new Operations(
        weights,
        codewords() * 3.5 * butterflies
            + (double) COPY_OPERATIONS * code.sourceSymbols() * codewords());
  }

  /** How many codewords lie side by side in one column. */
  private int codewords() {
    return arithmetic == Arithmetic.BINARY ? 1 : code.symbolRows();
  }

  /**
   * Na + Nm for one codeword of length n = k / Ro, of which the share F is erased.
   *
   * <pre>
   * (12)  Na = 2^(η-1) (3η - 5) + 4 + n² F - n
   * (13)  Nm = 2^(η-1) (η - 3) + 2 + n² F
   * </pre>
   */
  private static double berlekampMassey(int length, int erased) {
    int eta = levels(length);
    double half = Math.scalb(1.0, eta - 1);
    double register = (double) length * erased;
    double additions = half * (3 * eta - 5) + 4 + register - length;
    double multiplications = half * (eta - 3) + 2 + register;
    return additions + multiplications;
  }

  /** η = ⌈log2 n⌉: a transform of this length is padded to 2^η. */
  private static int levels(int length) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(length - 1);
  }
}
