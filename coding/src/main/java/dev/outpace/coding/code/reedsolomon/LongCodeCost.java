package dev.outpace.coding.code.reedsolomon;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.DecodingCost;
import dev.outpace.coding.code.DecodingEffort;
import dev.outpace.coding.code.Operations;
import dev.outpace.coding.matrix.Arithmetic;

/**
 * The cost of decoding one long MDS code.
 *
 * @param interpolates whether the decoder is {@link ReedSolomonDecoder#TRANSFORM}
 */
record LongCodeCost(CodeSpec code, Arithmetic arithmetic, boolean interpolates)
    implements DecodingCost {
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

  @Override
  public Operations built(Received received) {
    return built(received.symbols());
  }

  /** The work of the transforms as built, which hardly depends on which symbols are erased. */
  Operations built(int received) {
    int dimension = code.sourceSymbols();
    double copying = (double) COPY_OPERATIONS * dimension;
    // Over GF(p) the weights of the received points have no transform.
    double weights =
        arithmetic == Arithmetic.BINARY
            ? 2 * butterflies(code.symbols())
            : (double) dimension * code.symbols();
    if (interpolates) {
      return new Operations(weights, codewords() * (3.5 * butterflies(code.symbols()) + copying));
    }
    int syndromes = code.symbols() - dimension;
    int erased = code.symbols() - received;
    if (arithmetic == Arithmetic.BINARY) {
      // Four transforms, and a change of basis for each: there and back for the product with the
      // seed, and once each for the syndromes and Forney's formula. The plan needs half as much.
      double transforms = 1.5 * (butterflies(code.symbols()) + butterflies(syndromes + erased));
      double bases = basisChange(syndromes) * 3 + basisChange(syndromes + erased);
      return new Operations(weights + (transforms + bases) / 5, transforms + bases + copying);
    }
    // Three convolutions, and two product trees.
    double convolutions = 3.5 * (2 * butterflies(code.symbols()) + butterflies(syndromes + erased));
    double trees = productTree(received) + productTree(Math.min(dimension, erased));
    return new Operations(
        weights + 2 * (convolutions + trees), codewords() * (convolutions + trees + copying));
  }

  /**
   * Rough time and memory. A plan holds its transformed factors, and the codewords go through the
   * transforms in groups. Errors cost more time, up to the square of the spare symbols.
   */
  DecodingEffort effort(int received, int vectors) {
    boolean binary = arithmetic == Arithmetic.BINARY;
    Operations operations = built(received);
    int levels = levels(code.symbols());
    double points = Math.scalb(1.0, levels);
    int width = binary ? Math.min(vectors, Long.SIZE) : BerlekampMassey.WIDTH;
    double bytes = points * (binary ? 100 + 48 * width : 400 + 96 * levels + 64 * width);
    return DecodingEffort.ofCopying(code, arithmetic, received, vectors)
        .plus(5 * operations.plan(), operations.column() * (binary ? 3 + vectors : vectors), bytes);
  }

  /** The butterflies in a transform of this length and its inverse. */
  private static double butterflies(int length) {
    return Math.scalb((double) levels(length), levels(length));
  }

  /** Each coefficient takes a quarter of η² multiplications, each with an addition. */
  private static double basisChange(int length) {
    return (double) length * levels(length) * levels(length) / 2;
  }

  /** Three transforms for each level above the leaves, and a small matrix in each leaf. */
  private static double productTree(int points) {
    int levels = levels(points);
    return points * (2.0 * ProductTree.LEAF + 2.6 * Math.max(0, levels * (levels + 1) - 30));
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
    return Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(0, length - 1));
  }
}
