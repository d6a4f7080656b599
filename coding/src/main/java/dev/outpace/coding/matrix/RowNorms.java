package dev.outpace.coding.matrix;

/**
 * How large some rows of residues are, each residue read as the number nearest to zero.
 *
 * @param magnitudes the bitwise or of all the entries' magnitudes
 * @param squares the largest sum of a row's squares, unless the entries are too large for it
 */
record RowNorms(int magnitudes, long squares) {
  static final RowNorms ZERO = new RowNorms(0, 0);

  /** The squares of smaller entries add up within a long, in any row that may be narrow. */
  private static final int SUMMABLE = 1 << 23;

  /** Just under 2^62, by far more than the rounding error of a product. */
  private static final double INT_LIMIT_SQUARED = 0x1.ffp61;

  /** Of these rows and one more. */
  RowNorms with(PrimeMatrix matrix, int row) {
    int[] values = matrix.values();
    int bits = magnitudes;
    long sum = 0;
    for (int at = row * matrix.cols, end = at + matrix.cols; at < end; at++) {
      // p is all ones, so p - v is v with its bits flipped. Bit 30 says whether that is smaller.
      int magnitude = values[at] ^ (values[at] << 1 >> 31 >>> 1);
      bits |= magnitude;
      sum += (long) magnitude * magnitude;
    }
    return new RowNorms(bits, Math.max(squares, sum));
  }

  boolean entriesFitAShort() {
    return magnitudes <= Short.MAX_VALUE;
  }

  /** Whether every product of these rows and those fits an int, by |w · x| ≤ ‖w‖ ‖x‖. */
  boolean productsFitAnInt(RowNorms other) {
    return (magnitudes | other.magnitudes) < SUMMABLE
        && (double) squares * (double) other.squares < INT_LIMIT_SQUARED;
  }
}
