package dev.outpace.coding.numbers;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.matrix.Arithmetic;
import java.math.BigDecimal;
import java.util.Optional;

/**
 * How a W becomes field elements. It follows from the field, the tolerance and the width alone, so
 * it is known before W is read.
 *
 * <p>A fine tolerance makes the whole numbers of a row too large for their products to fit in
 * GF(p). Each is then cut into digits, and the row is stored as several rows, its <i>planes</i>:
 * one for each digit, the least significant first. The cluster sees only a taller matrix.
 *
 * @param tolerance for the field real: each entry of an answer is within this share of ‖w‖ ‖x‖
 * @param planes the rows that are stored for each row of W
 * @param planeBase what a unit of one plane is worth in the plane before it; 1 for a single plane
 */
public record Quantization(Field field, double tolerance, int planes, long planeBase) {
  private static final int MOST_PLANES = 4;

  /** Refuses values that {@link #of(Field, double, int)} never gives. */
  public Quantization {
    Tolerance.check(tolerance);
    boolean cut = field == Field.REAL && planes > 1 && planes <= MOST_PLANES && planeBase > 1;
    if (!cut && (planes != 1 || planeBase != 1)) {
      throw new BadInputException(
          "A model in the field %s cannot have %d planes in base %d; load it again from W."
              .formatted(field.label(), planes, planeBase));
    }
  }

  /** With the default tolerance. */
  public static Quantization of(Field field) {
    return new Quantization(field, Tolerance.DEFAULT, 1, 1);
  }

  /**
   * The cheapest way to keep this tolerance on rows of this width. The exact fields ignore it.
   *
   * <p>A vector costs planes × lanes products for each row of W. More planes need fewer lanes, but
   * also take storage and time to load, which are counted as one lane more.
   */
  public static Quantization of(Field field, double tolerance, int cols) {
    Tolerance.check(tolerance);
    if (field != Field.REAL) {
      return of(field);
    }
    Quantization best = new Quantization(field, tolerance, 1, 1);
    for (int planes = 2; planes <= MOST_PLANES && tolerance < Tolerance.DEFAULT; planes++) {
      // This base makes all planes about equally long.
      double base = Math.ceil(StrictMath.pow(best.rounding(), -1.0 / planes));
      Quantization rival = new Quantization(field, tolerance, planes, (long) base);
      best = rival.cost(cols) < best.cost(cols) ? rival : best;
    }
    return best;
  }

  public Arithmetic arithmetic() {
    return field.arithmetic();
  }

  /** The rows that a W of this many becomes, which is the k that its design is made for. */
  public int storedRows(int rows) {
    return (int) Math.min(Integer.MAX_VALUE, (long) rows * planes);
  }

  /** An estimate of the lanes that a dense real vector takes with dense rows of this width. */
  public int usualLanes(int cols) {
    double length = usualLength(cols);
    double room = Scaling.LARGEST_PRODUCT / planeLength(cols);
    // Evenly spread digits add up to √(3 cols) / 2 times their length.
    double base = Math.max(3, 4 * room / Math.sqrt(3.0 * cols));
    return 1 + (int) Math.max(0, Math.ceil(StrictMath.log(length / room) / StrictMath.log(base)));
  }

  /** What to tell a user who asked for this tolerance, if it costs more or has no effect. */
  public Optional<String> costNotice(int cols) {
    if (field != Field.REAL) {
      return Optional.of(
          "The field %s is exact, so --tolerance is ignored.".formatted(field.label()));
    }
    double work = (double) planes * usualLanes(cols) / of(field).usualLanes(cols);
    if (work <= 1 && planes == 1) {
      return Optional.empty();
    }
    return Optional.of(
        "At --tolerance %s a dense vector takes about %s times the work of the default, and W %s storage."
            .formatted(
                Tolerance.format(tolerance),
                BigDecimal.valueOf(Math.round(10 * work), 1).stripTrailingZeros().toPlainString(),
                planes == 1 ? "the same" : planes + " times the"));
  }

  /** ε, the most that rounding may move a row or a vector, as a share of its length. */
  double rounding() {
    return Tolerance.rounding(tolerance);
  }

  /** The length of whole numbers beside which the usual rounding error is ε. */
  private double usualLength(int cols) {
    return FixedPoint.usualError(cols) / rounding();
  }

  private double planeLength(int cols) {
    return usualLength(cols) / StrictMath.pow((double) planeBase, planes - 1);
  }

  /** Infinite if the magnitudes in a plane of the most awkward row might add up to too much. */
  private double cost(int cols) {
    // The worst rounding error is √3 times the usual one, and a subnormal scale can be 3 too fine.
    double worstSum = 3 * Math.sqrt(3.0 * cols) * planeLength(cols);
    return worstSum > Scaling.LARGEST_PRODUCT
        ? Double.POSITIVE_INFINITY
        : planes * (usualLanes(cols) + 1.0);
  }
}
