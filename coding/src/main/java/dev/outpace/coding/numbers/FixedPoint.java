package dev.outpace.coding.numbers;

/**
 * A vector as whole numbers times one scale; docs/reference/fields.md derives the error bound. It
 * is filled again for each row of W, so that a load allocates nothing for a row. For one thread.
 *
 * <p>A stored model's answers depend on every bit of the scale, and so on the order of the sums.
 */
final class FixedPoint {
  /** The usual length of the whole numbers: two such vectors' product just fits in GF(p). */
  static final double USUAL_LENGTH = 32_767;

  /** The most columns for which a row within tolerance is sure to stay within the row limit. */
  static final int MOST_COLUMNS = 1_000_000;

  /** Each is below 2^53 in magnitude, and so exact. */
  final double[] wholes;

  double scale;

  /** The length of the vector, in units of the scale. */
  double length;

  /** The length of the rounding error, likewise. */
  double error;

  FixedPoint(int size) {
    wholes = new double[size];
  }

  /** The length of the error of rounding this many numbers, if each errs evenly by up to 1/2. */
  static double usualError(int size) {
    return Math.sqrt(size / 12.0);
  }

  /** The greatest length of what {@link #round} makes, unless the scale is subnormal. */
  static double longest(int size, double room, double allowed) {
    double worstError = Math.sqrt(size) / 2;
    // The last factor covers the rounding of doubles.
    return Math.max(room, worstError / allowed + worstError) * (1 + 1e-9);
  }

  /** Takes values that are whole already. */
  void copy(double[] values) {
    System.arraycopy(values, 0, wholes, 0, wholes.length);
    scale = 1;
  }

  /**
   * Rounds to a length of at most {@code room}, or to a greater one if the error needs it.
   *
   * @param allowed ε, the most that the error may be as a share of the length
   * @return false if a value is not finite
   */
  boolean round(double[] values, double room, double allowed) {
    double largest = largest(values);
    if (largest == 0 || !Double.isFinite(largest)) {
      copy(values);
      scale = 0;
      length = 0;
      error = 0;
      return largest == 0;
    }
    // Lengths are in units of the largest entry, so that no square overflows or vanishes.
    double relativeLength = relativeLength(values, largest);
    double worstError = Math.sqrt(values.length) / 2;
    double sufficient = worstError / allowed;
    length = Math.max(room - worstError, 2 * worstError);
    while (true) {
      scale = largest * (relativeLength / length);
      if (scale < Double.MIN_NORMAL) {
        // Such a scale has few digits, and must err on the fine side.
        scale = Math.max(Double.MIN_VALUE, Math.nextDown(scale));
      }
      error = roundInUnits(values, scale);
      double excess = error / (allowed * length);
      if (excess <= 1 || length >= sufficient || scale == Double.MIN_VALUE) {
        return true;
      }
      length = Math.min(sufficient, length * excess * 1.02);
    }
  }

  /** Without their signs, doubles are ordered as their bits are, with infinity and NaN on top. */
  private static double largest(double[] values) {
    long largest = 0;
    for (double value : values) {
      long bits = Double.doubleToRawLongBits(value) & Long.MAX_VALUE;
      if (bits > largest) {
        largest = bits;
      }
    }
    return Double.longBitsToDouble(largest);
  }

  private double relativeLength(double[] values, double unit) {
    double squares = 0;
    for (double relative : divided(values, unit)) {
      squares += relative * relative;
    }
    return Math.sqrt(squares);
  }

  /** Fills {@link #wholes}, and returns the length of the rounding error. */
  private double roundInUnits(double[] values, double unit) {
    double[] units = divided(values, unit);
    double squares = 0;
    for (int i = 0; i < units.length; i++) {
      double exact = units[i];
      double rounded = Math.rint(exact);
      units[i] = rounded;
      squares += (exact - rounded) * (exact - rounded);
    }
    return Math.sqrt(squares);
  }

  /** In a loop of their own, the divisions are compiled to vector instructions. */
  private double[] divided(double[] values, double unit) {
    double[] quotients = wholes;
    for (int i = 0; i < quotients.length; i++) {
      quotients[i] = values[i] / unit;
    }
    return quotients;
  }
}
