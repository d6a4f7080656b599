package dev.outpace.coding.numbers;

/**
 * The most lanes that {@link Scaling#split} makes of any vector. Only a real vector whose scale is
 * subnormal, and so has too few digits, can take more.
 */
final class MostLanes {
  private MostLanes() {}

  static int of(Quantization quantization, int cols, RowSizes sizes) {
    double sum = Math.max(1, sizes.maxSum());
    double norm = Math.max(1, sizes.maxNorm());
    return switch (quantization.field()) {
      case GF2 -> 1;
      // A vector is accepted if either of Hölder's bounds keeps its products exact.
      case INT ->
          Math.max(
              within(Field.WHOLE_LIMIT / sum, Double.POSITIVE_INFINITY, cols, sizes),
              within(Field.WHOLE_LIMIT / norm, Field.WHOLE_LIMIT / norm, cols, sizes));
      case REAL -> {
        double length = FixedPoint.longest(cols, Scaling.room(sizes), quantization.rounding());
        yield within(length, length, cols, sizes);
      }
    };
  }

  /** Taking off a digit divides each entry by the base, and rounds it by at most a half. */
  private static int within(double largestEntry, double greatestLength, int cols, RowSizes sizes) {
    double base = 2.0 * (double) Digits.largest(sizes) + 1;
    double largest = largestEntry;
    double length = greatestLength;
    int lanes = 1;
    while (Scaling.productBound(sizes, largest, length * Norms.MARGIN) > Scaling.LARGEST_PRODUCT) {
      lanes++;
      largest = largest / base + 0.5;
      length = length / base + Math.sqrt(cols) / 2;
    }
    return lanes;
  }
}
