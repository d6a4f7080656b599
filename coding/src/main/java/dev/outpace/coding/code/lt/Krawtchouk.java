package dev.outpace.coding.code.lt;

import java.util.function.IntToDoubleFunction;

/**
 * Weighted sums over the degree d of the normalised Krawtchouk polynomials h_d(i; k) / h_d(0; k),
 * as in the bound (11).
 *
 * @param length k
 * @param order q
 */
record Krawtchouk(int length, double order) {
  private static final double NEGLIGIBLE = 1e-28;

  /**
   * The sum of {@code weight(d)} times the polynomial of degree d at {@code point}, for d from 1 to
   * {@code maxDegree}.
   *
   * <p>The three-term recurrence is stable only towards the middle of the range where the values
   * oscillate, so it runs there from both ends. Values that have died away stay negligible up to
   * that middle, which makes a sum cost about k / i steps instead of k.
   */
  double sum(int point, int maxDegree, IntToDoubleFunction weight) {
    int middle = (int) (((order - 1) * (length - point) + point) / order);
    double sum = 0;
    double previous = 0;
    double value = 1;
    boolean diedAway = false;
    for (int degree = 0; degree < Math.min(middle, maxDegree) && !diedAway; degree++) {
      double next = (diagonal(degree, point) * value - degree * previous) * (1 / above(degree));
      previous = value;
      value = next;
      sum += weight.applyAsDouble(degree + 1) * value;
      diedAway = Math.abs(value) + Math.abs(previous) < NEGLIGIBLE;
    }
    if (maxDegree <= middle) {
      return sum;
    }
    previous = 0;
    value = Math.pow(-1 / (order - 1), point);
    for (int degree = length; degree > middle; degree--) {
      if (diedAway && Math.abs(value) + Math.abs(previous) < NEGLIGIBLE) {
        break;
      }
      sum += degree <= maxDegree ? weight.applyAsDouble(degree) * value : 0;
      double next = (diagonal(degree, point) * value - above(degree) * previous) * (1.0 / degree);
      previous = value;
      value = next;
    }
    return sum;
  }

  private double above(int degree) {
    return (order - 1) * (length - degree);
  }

  private double diagonal(int degree, int point) {
    return above(degree) + degree - order * point;
  }
}
