package dev.outpace.client.files;

import com.fasterxml.jackson.core.io.NumberOutput;
import dev.outpace.client.files.dense.ElementType;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.numbers.Field;
import java.nio.ByteBuffer;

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
  private long whole(double value) {
    long whole = (long) value;
    if (value != Math.rint(value)
        || Math.abs(value) >= 0x1p63
        || (this == BIT && whole >>> 1 != 0)) {
      throw new BadInputException(
          value + " cannot be written as " + this + "; choose a wider type.");
    }
    return whole;
  }

  ElementType element() {
    return switch (this) {
      case BIT -> ElementType.UINT8;
      case INT64 -> ElementType.INT64;
      case FLOAT64 -> ElementType.FLOAT64;
    };
  }

  /** Appends the value as an {@link #element}. */
  void put(ByteBuffer bytes, double value) {
    switch (this) {
      case BIT -> bytes.put((byte) whole(value));
      case INT64 -> bytes.putLong(whole(value));
      case FLOAT64 -> bytes.putDouble(value);
    }
  }

  String text(double value) {
    return this == FLOAT64 ? NumberOutput.toString(value, true) : Long.toString(whole(value));
  }
}
