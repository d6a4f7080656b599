package dev.outpace.coding.numbers;

/** A vector as whole numbers times one scale. docs/fields.md derives the error bound. */
final class FixedPoint {
  /** The most that rounding may move a vector, as a share of its length. */
  static final double TOLERANCE = 4.99e-4;

  /** The usual length of the whole numbers: two such vectors' product just fits in GF(p). */
  static final double USUAL_LENGTH = 32_767;

  /** The most columns for which a row within tolerance is sure to stay within the row limit. */
  static final int MOST_COLUMNS = 1_000_000;

  final long[] wholes;
  final double scale;

  private FixedPoint(long[] wholes, double scale) {
    this.wholes = wholes;
    this.scale = scale;
  }

  /** Takes values that are whole already. */
  static FixedPoint exact(double[] values) {
    long[] wholes = new long[values.length];
    for (int i = 0; i < values.length; i++) {
      wholes[i] = (long) values[i];
    }
    return new FixedPoint(wholes, 1);
  }

  /** Rounds to a length of at most {@code room}, or to a greater one if the tolerance needs it. */
  static FixedPoint round(double[] values, double room) {
    long[] wholes = new long[values.length];
    double largest = largest(values);
    if (largest == 0) {
      return new FixedPoint(wholes, 0);
    }
    // Lengths are in units of the largest entry, so that no square overflows or vanishes.
    double relativeLength = relativeLength(values, largest);
    double worstError = Math.sqrt(values.length) / 2;
    double sufficient = worstError / TOLERANCE;
    double length = Math.max(room - worstError, 2 * worstError);
    while (true) {
      double scale = largest * (relativeLength / length);
      if (scale < Double.MIN_NORMAL) {
        // Such a scale has few digits, and must err on the fine side.
        scale = Math.max(Double.MIN_VALUE, Math.nextDown(scale));
      }
      double excess = roundInto(wholes, values, scale) / (TOLERANCE * length);
      if (excess <= 1 || length >= sufficient || scale == Double.MIN_VALUE) {
        return new FixedPoint(wholes, scale);
      }
      length = Math.min(sufficient, length * excess * 1.02);
    }
  }

  private static double largest(double[] values) {
    double largest = 0;
    for (double value : values) {
      if (Math.abs(value) > largest) {
        largest = Math.abs(value);
      }
    }
    return largest;
  }

  private static double relativeLength(double[] values, double unit) {
    double squares = 0;
    for (double value : values) {
      double relative = value / unit;
      squares += relative * relative;
    }
    return Math.sqrt(squares);
  }

  /** Returns the length of the rounding error, in units of the scale. */
  private static double roundInto(long[] wholes, double[] values, double scale) {
    double squares = 0;
    for (int i = 0; i < values.length; i++) {
      double exact = values[i] / scale;
      double rounded = Math.rint(exact);
      wholes[i] = (long) rounded;
      squares += (exact - rounded) * (exact - rounded);
    }
    return Math.sqrt(squares);
  }
}
