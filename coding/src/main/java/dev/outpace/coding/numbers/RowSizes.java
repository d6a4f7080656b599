package dev.outpace.coding.numbers;

/**
 * What was measured of W's rows as whole numbers. All are 0 over GF(2).
 *
 * @param maxSum the largest L1 norm of a stored row
 * @param maxNorm the largest L2 norm of a stored row
 * @param usualLength for the field real, the root mean square length of W's rows other than zero,
 *     each in units of its own scale
 * @param usualError the same mean of the lengths of their rounding errors
 */
public record RowSizes(double maxSum, double maxNorm, double usualLength, double usualError) {
  /** For a model whose load kept no record of its rounding: takes its rows to be dense. */
  public static RowSizes unmeasured(double maxSum, double maxNorm, int cols) {
    return new RowSizes(maxSum, maxNorm, maxNorm, FixedPoint.usualError(cols));
  }
}
