package dev.outpace.coding.model;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.LtCost;
import dev.outpace.coding.code.LtTuning;
import dev.outpace.coding.code.RobustSoliton;
import dev.outpace.coding.matrix.Arithmetic;
import java.util.Optional;

/**
 * The field operations of one decoding.
 *
 * @param plan those on the erasure pattern, which all columns share
 * @param column those for each column
 */
record Operations(double plan, double column) {
  /** Beyond this k a trial run takes seconds, and peeling alone is known to suffice. */
  private static final int LARGEST_TRIAL = 200_000;

  /** Moving an element into the decoder and out again takes as long as this many operations. */
  private static final double COPY_OPERATIONS = 50;

  /** Generating an edge of an LT graph takes as long as this many steps of elimination. */
  private static final double OPERATIONS_PER_EDGE = 5;

  /** As the real decoder counts them on a sample of this code's distribution. */
  static Operations inactivation(CodeSpec.Lt code, int received) {
    int source = code.sourceSymbols();
    LtTuning tuning = new LtTuning(code.spike(), code.zeta(), received - source);
    Optional<LtCost> counted =
        source > LARGEST_TRIAL
            ? Optional.empty()
            : LtCost.measure(source, tuning, Math.max(1, Math.min(8, 10_000 / source)));
    if (counted.isPresent()) {
      return new Operations(counted.get().planOperations(), counted.get().columnOperations());
    }
    double degree = new RobustSoliton(source, code.spike(), code.zeta()).meanDegree();
    return new Operations(received * degree, source * degree);
  }

  /** The paper's Na + Nm for one codeword: a split-radix transform, then the shift register. */
  static Operations berlekampMassey(int length, int erased) {
    int eta = levels(length);
    double half = Math.scalb(1.0, eta - 1);
    double register = (double) length * erased;
    double additions = half * (3 * eta - 5) + 4 + register - length;
    double multiplications = half * (eta - 3) + 2 + register;
    return new Operations(0, additions + multiplications);
  }

  /**
   * Reed-Solomon as built. In a short code each erased source symbol is a combination of k others.
   * A long one takes fast transforms over all its points, whatever is erased.
   */
  static Operations lifted(CodeSpec code, Arithmetic arithmetic, int erasedSource) {
    int source = code.sourceSymbols();
    int codewords = codewords(code, arithmetic);
    if (code instanceof CodeSpec.Blocks) {
      double filling = 2.0 * erasedSource * source;
      return new Operations(filling, codewords * filling);
    }
    int levels = levels(code.symbols());
    double butterflies = Math.scalb((double) levels, levels);
    // Over GF(p) the weights of the known points have no transform.
    double weights =
        arithmetic == Arithmetic.BINARY ? 2 * butterflies : (double) source * code.symbols();
    return new Operations(weights, codewords * 3.5 * butterflies);
  }

  /** The paper's η: a transform of this length is padded to 2^η. */
  private static int levels(int length) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(length - 1);
  }

  /** How many Reed-Solomon codewords lie side by side in one column. */
  static int codewords(CodeSpec code, Arithmetic arithmetic) {
    int rowsInElement = code instanceof CodeSpec.Blocks ? 8 : 16;
    return arithmetic == Arithmetic.BINARY ? code.symbolRows() / rowsInElement : code.symbolRows();
  }

  /**
   * On a real clock, an LT plan's time goes into building the graph, more than into elimination.
   */
  Operations withGraph(CodeSpec.Lt code, int received) {
    double degree = new RobustSoliton(code.sourceSymbols(), code.spike(), code.zeta()).meanDegree();
    return new Operations(received * degree + plan / OPERATIONS_PER_EDGE, column);
  }

  /** Adds the moving of symbols, which on a real clock outweighs a short code's arithmetic. */
  Operations withCopying(CodeSpec code, Arithmetic arithmetic) {
    return new Operations(
        plan, column + COPY_OPERATIONS * code.sourceSymbols() * codewords(code, arithmetic));
  }

  Operations times(int codewords) {
    return new Operations(plan, column * codewords);
  }
}
