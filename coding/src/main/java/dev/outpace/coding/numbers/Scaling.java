package dev.outpace.coding.numbers;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.matrix.BitMatrix;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * What must be known of W to turn a vector into field elements, and products back into numbers.
 * Immutable, and equal by value.
 */
public final class Scaling {
  /** The largest magnitude that a residue modulo p stands for. */
  static final int LARGEST_PRODUCT = PrimeMatrix.MODULUS / 2;

  private final Field field;
  private final int rows;
  private final int cols;
  private final double maxRowSum;
  private final double maxRowNorm;
  private final double[] rowScales;
  private final double maxRowScale;

  /**
   * Checks and keeps the values that {@link RowQuantizer} gathered.
   *
   * @param maxRowSum the largest L1 norm of a row of whole numbers; unused over GF(2)
   * @param maxRowNorm the largest L2 norm, likewise
   * @param rowScales what a unit of each row stands for; empty unless the field is real
   * @throws BadInputException if no W has these values
   */
  public Scaling(
      Field field, int rows, int cols, double maxRowSum, double maxRowNorm, double[] rowScales) {
    this.field = field;
    this.rows = rows;
    this.cols = cols;
    this.maxRowSum = maxRowSum;
    this.maxRowNorm = maxRowNorm;
    this.rowScales = rowScales.clone();
    this.maxRowScale = Arrays.stream(this.rowScales).max().orElse(0);
    require(rows > 0 && cols > 0, "a shape of " + rows + " x " + cols);
    require(maxRowSum >= 0 && maxRowSum <= LARGEST_PRODUCT, "a row sum of " + maxRowSum);
    require(maxRowNorm >= 0 && Double.isFinite(maxRowNorm), "a row norm of " + maxRowNorm);
    require(
        rowScales.length == (field == Field.REAL ? rows : 0),
        rowScales.length + " row scales for " + rows + " rows");
    require(
        Double.isFinite(maxRowScale) && Arrays.stream(this.rowScales).allMatch(scale -> scale >= 0),
        "a row scale that is negative or not finite");
  }

  public Field field() {
    return field;
  }

  public int rows() {
    return rows;
  }

  public int cols() {
    return cols;
  }

  public double maxRowSum() {
    return maxRowSum;
  }

  public double maxRowNorm() {
    return maxRowNorm;
  }

  /** A copy. */
  public double[] rowScales() {
    return rowScales.clone();
  }

  /**
   * Turns a vector into lanes whose products with W cannot overflow.
   *
   * @param name what a message calls the vector, such as "column 3 of X"
   * @throws BadInputException if the length is wrong, the field does not hold a value, or the
   *     result could be too large for a double
   */
  public Lanes split(double[] x, String name) {
    if (x.length != cols) {
      throw new BadInputException(
          "The length of "
              + name
              + " is "
              + x.length
              + ", but W has "
              + cols
              + " columns; give one value for each column.");
    }
    if (field == Field.GF2) {
      Matrix bits = new BitMatrix(1, cols);
      if (Rows.putBits(x, bits, 0)) {
        return new Lanes(bits, 0, 1);
      }
    }
    field.require(x, "In " + name + ", entry");
    FixedPoint fixed =
        field == Field.INT
            ? FixedPoint.exact(x)
            : FixedPoint.round(x, Math.min(FixedPoint.USUAL_LENGTH, LARGEST_PRODUCT / maxRowNorm));
    double bound = productBound(fixed.wholes);
    if (field == Field.INT && bound >= Field.WHOLE_LIMIT) {
      throw new BadInputException(
          "W times "
              + name
              + " could reach "
              + Field.show(bound)
              + ", but exact results must stay below 2^53; scale the values down, or load the model with --field real.");
    }
    if (field == Field.REAL && Double.isInfinite(product(bound, maxRowScale, fixed.scale))) {
      throw new BadInputException(
          "W times "
              + name
              + " could pass "
              + Double.MAX_VALUE
              + ", the largest float64; scale the values down.");
    }
    return digits(fixed, bound);
  }

  /**
   * Turns the products of W with each lane into W x.
   *
   * @param products one row for each lane, and a column for each row of W
   */
  public double[] combine(Lanes lanes, Matrix products) {
    if (products.rows() != lanes.matrix().rows() || products.cols() != rows) {
      throw new IllegalArgumentException(
          products + " is not " + lanes.matrix().rows() + " lanes of " + rows + " products");
    }
    if (field == Field.GF2) {
      return Rows.bits(products);
    }
    double[] y = new double[rows];
    for (int row = 0; row < rows; row++) {
      long sum = 0;
      for (int lane = products.rows() - 1; lane >= 0; lane--) {
        sum = sum * lanes.base + PrimeMatrix.signed(products.get(lane, row));
      }
      y[row] =
          field == Field.INT ? (double) sum : product((double) sum, rowScales[row], lanes.scale);
    }
    return y;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Scaling that
        && field == that.field
        && rows == that.rows
        && cols == that.cols
        && Double.compare(maxRowSum, that.maxRowSum) == 0
        && Double.compare(maxRowNorm, that.maxRowNorm) == 0
        && Arrays.equals(rowScales, that.rowScales);
  }

  @Override
  public int hashCode() {
    return Objects.hash(field, rows, cols, maxRowSum, maxRowNorm, Arrays.hashCode(rowScales));
  }

  /** No row's product with these numbers is larger, by Hölder's inequality. */
  private double productBound(long[] wholes) {
    Norms norms = Norms.of(wholes);
    return Math.min(maxRowSum * norms.largest(), maxRowNorm * norms.length());
  }

  /** Takes off signed digits, each small enough for any row, until what remains fits too. */
  private Lanes digits(FixedPoint fixed, double firstBound) {
    long largestDigit = (long) (LARGEST_PRODUCT / Math.max(1, maxRowSum));
    long base = 2 * largestDigit + 1;
    List<long[]> lanes = new ArrayList<>();
    long[] rest = fixed.wholes;
    for (double bound = firstBound; bound > LARGEST_PRODUCT; bound = productBound(rest)) {
      long[] digits = new long[cols];
      for (int i = 0; i < cols; i++) {
        long carried = Math.floorDiv(rest[i] + largestDigit, base);
        digits[i] = rest[i] - carried * base;
        rest[i] = carried;
      }
      lanes.add(digits);
    }
    lanes.add(rest);
    Matrix matrix = new PrimeMatrix(lanes.size(), cols);
    for (int lane = 0; lane < lanes.size(); lane++) {
      Rows.putWholes(lanes.get(lane), matrix, lane);
    }
    return new Lanes(matrix, base, fixed.scale);
  }

  /**
   * A whole number times two scales, in an order that overflows or vanishes only if the result
   * does.
   */
  private static double product(double whole, double first, double second) {
    return whole * Math.min(first, second) * Math.max(first, second);
  }

  private void require(boolean valid, String what) {
    if (!valid) {
      throw new BadInputException(
          "A model in the field "
              + field.label()
              + " cannot have "
              + what
              + "; load it again from W.");
    }
  }
}
