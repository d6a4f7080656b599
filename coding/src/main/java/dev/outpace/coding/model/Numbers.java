package dev.outpace.coding.model;

import java.math.BigDecimal;

/** Numbers in messages and specs. */
final class Numbers {
  private Numbers() {}

  /** Without an exponent or trailing zeros, whatever the locale. */
  static String plain(double number) {
    return Double.isFinite(number)
        ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
        : String.valueOf(number);
  }
}
