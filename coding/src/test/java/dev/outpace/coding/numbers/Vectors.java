package dev.outpace.coding.numbers;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Makes vectors, and multiplies them in decimal. */
final class Vectors {
  private Vectors() {}

  static double[] row(double... values) {
    return values;
  }

  static double[] fill(int length, IntToDoubleFunction entry) {
    return IntStream.range(0, length).mapToDouble(entry).toArray();
  }

  static void assertWithin(double tolerance, double[][] w, double[] x, double[] y) {
    BigDecimal allowed = exactDot(x, x).multiply(BigDecimal.valueOf(tolerance).pow(2));
    for (int i = 0; i < w.length; i++) {
      BigDecimal error = exactDot(w[i], x).subtract(new BigDecimal(y[i]));
      assertThat(error.pow(2))
          .as("row %d at %s", i, tolerance)
          .isLessThanOrEqualTo(exactDot(w[i], w[i]).multiply(allowed));
    }
  }

  /** To 34 digits, and without a double's limits on the exponent. */
  static BigDecimal exactDot(double[] a, double[] b) {
    BigDecimal sum = BigDecimal.ZERO;
    for (int i = 0; i < a.length; i++) {
      sum = sum.add(decimal(a[i]).multiply(decimal(b[i])), MathContext.DECIMAL128);
    }
    return sum;
  }

  private static BigDecimal decimal(double value) {
    return Math.abs(value) < Double.MIN_NORMAL ? new BigDecimal(value) : BigDecimal.valueOf(value);
  }
}
