package dev.outpace.coding.plan;

import dev.outpace.coding.BadInputException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rates and shares as users write them: {@code 0.6} or {@code 1/3}. */
public final class Rates {
  private static final String NUMBER = "(\\d+\\.?\\d*|\\.\\d+)";
  private static final Pattern FORM = Pattern.compile(NUMBER + "(?: ?/ ?" + NUMBER + ")?");
  private static final int LARGEST_DENOMINATOR = 30;

  private Rates() {}

  public static double parse(String text) {
    Matcher match = FORM.matcher(text.strip());
    if (match.matches()) {
      double divisor = match.group(2) == null ? 1 : Double.parseDouble(match.group(2));
      double value = Double.parseDouble(match.group(1)) / divisor;
      if (Double.isFinite(value)) {
        return value;
      }
    }
    throw new BadInputException(
        "'" + text + "' is not a rate; write a decimal such as 0.6 or a fraction such as 1/3.");
  }

  /** A small fraction where the value is one, and four digits otherwise. */
  public static String format(double value) {
    for (int denominator = 1; denominator <= LARGEST_DENOMINATOR; denominator++) {
      long numerator = Math.round(value * denominator);
      if (numerator > 0 && Math.abs(value * denominator - (double) numerator) < 1e-9) {
        return denominator == 1 ? String.valueOf(numerator) : numerator + "/" + denominator;
      }
    }
    return decimal(value);
  }

  /** A fraction in lowest terms, which {@link #parse} reads back without loss. */
  static String exact(long numerator, long denominator) {
    long common = BigInteger.valueOf(numerator).gcd(BigInteger.valueOf(denominator)).longValue();
    return numerator / common + (denominator == common ? "" : "/" + denominator / common);
  }

  /** Four digits at most. */
  public static String decimal(double value) {
    return new BigDecimal(value, new MathContext(4)).stripTrailingZeros().toPlainString();
  }
}
