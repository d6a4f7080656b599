package dev.outpace.coding.numbers;

/**
 * The sizes of a vector of whole numbers.
 *
 * @param sum the L1 norm, exact below 2^53
 * @param length the L2 norm, rounded up
 */
record Norms(double largest, double sum, double length) {
  /** Covers the rounding in a sum of up to 2^31 squares. */
  static final double MARGIN = 1 + 1e-6;

  static Norms of(double[] wholes) {
    double largest = 0;
    double sum = 0;
    double squares = 0;
    for (double whole : wholes) {
      double size = Math.abs(whole);
      if (size > largest) {
        largest = size;
      }
      sum += size;
      squares += size * size;
    }
    return new Norms(largest, sum, Math.sqrt(squares) * MARGIN);
  }
}
