package dev.outpace.client.files;

import com.fasterxml.jackson.core.io.NumberOutput;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.numbers.Field;

/** How values are written. */
public enum ValueType {
  /** Zeros and ones; uint8 in {@code .npy}. */
  BIT,
  /** Whole numbers. */
  INT64,
  /** Real numbers, with every digit needed to read them back the same. */
  FLOAT64;

  /** The type that holds the answers of a field. */
  public static ValueType of(Field field) {
    return switch (field) {
      case GF2 -> BIT;
      case INT -> INT64;
      case REAL -> FLOAT64;
    };
  }

  /** The value as a whole number, which this type must hold. */
  long whole(double value) {
    long whole = (long) value;
    if (value != Math.rint(value)
        || Math.abs(value) >= 0x1p63
        || (this == BIT && whole >>> 1 != 0)) {
      throw new BadInputException(
          value + " cannot be written as " + this + "; choose a wider type.");
    }
    return whole;
  }

  String text(double value) {
    return this == FLOAT64 ? NumberOutput.toString(value, true) : Long.toString(whole(value));
  }
}
