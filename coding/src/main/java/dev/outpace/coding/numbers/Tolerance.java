package dev.outpace.coding.numbers;

import dev.outpace.coding.BadInputException;
import java.math.BigDecimal;

/** The error that the field real allows in an entry of W x, as a share of ‖w‖ ‖x‖. */
public final class Tolerance {
  public static final double DEFAULT = 1e-3;
  public static final double FINEST = 1e-9;
  public static final double COARSEST = 0.1;

  private Tolerance() {}

  /** Reads a number such as 1e-7 or 0.001, and refuses one that is out of range. */
  public static double parse(String text) {
    double value;
    try {
      value = new BigDecimal(text.strip()).doubleValue();
    } catch (NumberFormatException e) {
      throw refusal(text);
    }
    if (!allowed(value)) {
      throw refusal(text);
    }
    return value;
  }

  /** Refuses a value that is out of range. */
  public static void check(double value) {
    if (!allowed(value)) {
      throw refusal(Double.toString(value));
    }
  }

  /** As users write it, such as 1e-7 or 2.5e-4. */
  public static String format(double value) {
    BigDecimal decimal = BigDecimal.valueOf(value).stripTrailingZeros();
    int exponent = decimal.precision() - decimal.scale() - 1;
    return decimal.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  /**
   * An ε with 2ε + ε² below the tolerance by at least a thousandth of it. That margin is far more
   * than the few roundings of float64 on the way can use up.
   */
  static double rounding(double tolerance) {
    return Math.min(0.499 * tolerance, 0.999 * tolerance / (1 + Math.sqrt(1 + tolerance)));
  }

  private static boolean allowed(double value) {
    return value >= FINEST && value <= COARSEST;
  }

  private static BadInputException refusal(String text) {
    return new BadInputException(
        "The tolerance is '%s'; give a number from %s to %s, such as 1e-6."
            .formatted(text, format(FINEST), COARSEST));
  }
}
