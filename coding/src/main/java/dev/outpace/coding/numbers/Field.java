package dev.outpace.coding.numbers;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.matrix.Arithmetic;
import java.util.Locale;

/** What a model's numbers mean. Each field holds the values of the one before it. */
public enum Field {
  /** Zeros and ones, with sums taken modulo 2. */
  GF2,
  /** Whole numbers, with exact results. */
  INT,
  /** Real numbers, in fixed point. */
  REAL;

  /** From here on a double no longer tells whole numbers apart. */
  static final double WHOLE_LIMIT = 0x1p53;

  public static Field parse(String text) {
    for (Field field : values()) {
      if (field.label().equalsIgnoreCase(text.strip())) {
        return field;
      }
    }
    throw new BadInputException("'" + text + "' is not a field; choose gf2, int or real.");
  }

  /** The first field that holds all these values, or {@link #REAL} if none does. */
  public static Field narrowest(double[] values) {
    return GF2.widened(values);
  }

  /** The first field from this one on that holds these values too, or {@link #REAL}. */
  public Field widened(double[] values) {
    if (this == GF2 && holdsAll(values)) {
      return GF2;
    }
    return this != REAL && INT.holdsAll(values) ? INT : REAL;
  }

  /** What to say at a load whose values chose this field. */
  public String choiceNotice() {
    return switch (this) {
      case GF2 ->
          "The values are all 0 or 1, so the field is gf2 and sums are taken modulo 2; for ordinary sums use --field int.";
      case INT ->
          "The values are whole numbers, so the field is int and answers are exact; for fractional vectors use --field real.";
      case REAL ->
          "The values are not all whole numbers, so the field is real, in fixed point; --field chooses another.";
    };
  }

  /** What to say at a later request to a model whose values chose this field. */
  public String reminder(String model) {
    String meaning =
        switch (this) {
          case GF2 ->
              "so sums are taken modulo 2; for ordinary sums load it again with --field int";
          case INT ->
              "so answers are exact; for fractional vectors load it again with --field real";
          case REAL -> "so answers are in fixed point";
        };
    return "The field of '%s' is %s, chosen automatically from its values, %s."
        .formatted(model, label(), meaning);
  }

  public Arithmetic arithmetic() {
    return this == GF2 ? Arithmetic.BINARY : Arithmetic.PRIME;
  }

  /** The name that users write. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  boolean holds(double value) {
    if (this == GF2) {
      return value * (value - 1) == 0;
    }
    return this == INT
        ? value == Math.rint(value) && Math.abs(value) < WHOLE_LIMIT
        : Double.isFinite(value);
  }

  boolean holdsAll(double[] values) {
    for (double value : values) {
      if (!holds(value)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Refuses the first value that this field does not hold.
   *
   * @param place the words before a value's position, such as "W at row 3, column"
   */
  void require(double[] values, String place) {
    for (int i = 0; i < values.length; i++) {
      if (!holds(values[i])) {
        throw new BadInputException(
            place + " " + (i + 1) + " is " + show(values[i]) + complaint(values[i]));
      }
    }
  }

  static String show(double value) {
    return INT.holds(value) ? Long.toString((long) value) : Double.toString(value);
  }

  private String complaint(double value) {
    if (!Double.isFinite(value)) {
      return ", which no field holds; replace it with a finite number.";
    }
    String held = this == GF2 ? "0 and 1" : "whole numbers of magnitude below 2^53";
    Field wider = INT.holds(value) ? INT : REAL;
    return ", but the field "
        + label()
        + " holds only "
        + held
        + "; correct the value, or load the model with --field "
        + wider.label()
        + ".";
  }
}
