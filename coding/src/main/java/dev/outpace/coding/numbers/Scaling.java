package dev.outpace.coding.numbers;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.matrix.BitMatrix;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * What must be known of W to turn a vector into field elements, and products back into numbers.
 * Immutable, and equal by value.
 */
public final class Scaling {
  /** The largest magnitude that a residue modulo p stands for. */
  static final int LARGEST_PRODUCT = PrimeMatrix.MODULUS / 2;

  private final Quantization quantization;
  private final Field field;
  private final int rows;
  private final int cols;
  private final RowSizes sizes;
  private final double[] rowScales;
  private final double maxRowScale;
  private final int nonZeroRows;
  private final double squaredWeights;
  private final int fixedLanes;

  /**
   * Checks and keeps the values that {@link RowQuantizer} gathered.
   *
   * @param rows of W as its user knows it
   * @param rowScales what a unit of each row stands for; empty unless the field is real
   * @throws BadInputException if no W has these values
   */
  public Scaling(
      Quantization quantization, int rows, int cols, RowSizes sizes, double[] rowScales) {
    this(quantization, rows, cols, sizes, rowScales, 0);
  }

  private Scaling(
      Quantization quantization,
      int rows,
      int cols,
      RowSizes sizes,
      double[] rowScales,
      int fixedLanes) {
    this.fixedLanes = fixedLanes;
    this.quantization = quantization;
    this.field = quantization.field();
    this.rows = rows;
    this.cols = cols;
    this.sizes = sizes;
    this.rowScales = rowScales.clone();
    require(rows > 0 && cols > 0, "a shape of " + rows + " x " + cols);
    require(
        sizes.maxSum() >= 0 && sizes.maxSum() <= LARGEST_PRODUCT, "a row sum of " + sizes.maxSum());
    for (double norm : new double[] {sizes.maxNorm(), sizes.usualLength(), sizes.usualError()}) {
      require(norm >= 0 && Double.isFinite(norm), "a row norm of " + norm);
    }
    require(
        rowScales.length == (field == Field.REAL ? rows : 0),
        rowScales.length + " row scales for " + rows + " rows");
    double largest = 0;
    for (double scale : this.rowScales) {
      require(scale >= 0 && Double.isFinite(scale), "a row scale that is negative or not finite");
      largest = Math.max(largest, scale);
    }
    maxRowScale = largest;
    int count = 0;
    double squares = 0;
    for (int row = 0; row < this.rowScales.length; row++) {
      if (rowScale(row) > 0) {
        count++;
        squares += weight(row) * weight(row);
      }
    }
    nonZeroRows = count;
    squaredWeights = squares;
  }

  /**
   * The same for a private model, whose nodes could otherwise tell the size of a vector by its
   * lanes. Each gets as many as any can need. Those added are zero, so no bit of an answer changes.
   */
  public Scaling withFixedLanes() {
    int lanes = MostLanes.of(quantization, cols, sizes);
    return new Scaling(quantization, rows, cols, sizes, rowScales, lanes);
  }

  /** The lanes of every vector, or 0 if each has only those that it needs. */
  public int fixedLanes() {
    return fixedLanes;
  }

  /** What to say at a load, if fixed lanes cost work. */
  public Optional<String> lanesNotice() {
    return fixedLanes <= 1
        ? Optional.empty()
        : Optional.of(
            "So that the nodes cannot tell its size, every vector is sent as %d lanes, the most that any could need. Each lane costs as much as a vector."
                .formatted(fixedLanes));
  }

  public Quantization quantization() {
    return quantization;
  }

  public Field field() {
    return field;
  }

  /** The rows of W, which is the length of an answer. */
  public int rows() {
    return rows;
  }

  /** The rows that the cluster multiplies, which is the number of products for a lane. */
  public int storedRows() {
    return quantization.storedRows(rows);
  }

  public int cols() {
    return cols;
  }

  public RowSizes sizes() {
    return sizes;
  }

  /** A copy. */
  public double[] rowScales() {
    return rowScales.clone();
  }

  /** Throws a {@link BadInputException} unless W can multiply a vector of this length. */
  public void requireLength(int length, String name) {
    if (length != cols) {
      throw new BadInputException(
          "The length of "
              + name
              + " is "
              + length
              + ", but W has "
              + cols
              + " columns; give one value for each column.");
    }
  }

  /**
   * Turns a vector into lanes whose products with W cannot overflow.
   *
   * @param name what a message calls the vector, such as "column 3 of X"
   * @throws BadInputException if the length is wrong, the field does not hold a value, or the
   *     result could be too large for a double
   */
  public Lanes split(double[] x, String name) {
    requireLength(x.length, name);
    if (field == Field.GF2) {
      Matrix bits = new BitMatrix(1, cols);
      if (RowEntries.putBits(x, bits, 0)) {
        return new Lanes(bits, 0, new FixedPoint(0));
      }
    }
    field.require(x, "In " + name + ", entry");
    FixedPoint fixed = new FixedPoint(cols);
    if (field == Field.INT) {
      fixed.copy(x);
    } else {
      var unusedAllFinite = fixed.round(x, room(sizes), quantization.rounding());
    }
    double bound = productBound(fixed.wholes);
    if (field == Field.INT && bound >= Field.WHOLE_LIMIT) {
      throw new BadInputException(
          "W times "
              + name
              + " could reach "
              + Field.show(bound)
              + ", but exact results must stay below 2^53; scale the values down, or load the model with --field real.");
    }
    if (field == Field.REAL
        && Double.isInfinite(product(overAllPlanes(bound), maxRowScale, fixed.scale))) {
      throw new BadInputException(
          "W times "
              + name
              + " could pass "
              + Double.MAX_VALUE
              + ", the largest float64; scale the values down.");
    }
    return digits(fixed, bound, name);
  }

  /**
   * Turns the products of W with each lane into W x.
   *
   * @param products one row for each lane, and a column for each stored row
   */
  public double[] combine(Lanes lanes, Matrix products) {
    if (products.rows() != lanes.matrix().rows()) {
      throw new IllegalArgumentException(
          "%s is not %d lanes".formatted(products, lanes.matrix().rows()));
    }
    double[] y = new double[rows];
    combine(lanes, products, 0, y);
    return y;
  }

  /** The same into {@code y}, from the rows of {@code products} that start at {@code first}. */
  public void combine(Lanes lanes, Matrix products, int first, double[] y) {
    if (products.cols() != storedRows() || y.length != rows) {
      throw new IllegalArgumentException(
          "%s has not %d products a lane".formatted(products, storedRows()));
    }
    switch (field) {
      case GF2 -> RowEntries.bits(products, first, y);
      case INT -> Digits.joinExactly((PrimeMatrix) products, first, lanes, y);
      case REAL -> {
        Digits.join((PrimeMatrix) products, first, lanes, quantization, y);
        scale(y, lanes);
      }
    }
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Scaling that
        && quantization.equals(that.quantization)
        && rows == that.rows
        && cols == that.cols
        && fixedLanes == that.fixedLanes
        && sizes.equals(that.sizes)
        && Arrays.equals(rowScales, that.rowScales);
  }

  @Override
  public int hashCode() {
    return Objects.hash(quantization, rows, cols, sizes, Arrays.hashCode(rowScales));
  }

  double rowScale(int row) {
    return rowScales[row];
  }

  /** A row's scale as a share of the largest. */
  double weight(int row) {
    return rowScales[row] / maxRowScale;
  }

  /** The sum of the squares of all weights. */
  double squaredWeights() {
    return squaredWeights;
  }

  int nonZeroRows() {
    return nonZeroRows;
  }

  private void scale(double[] wholes, Lanes lanes) {
    for (int row = 0; row < wholes.length; row++) {
      wholes[row] = product(wholes[row], rowScales[row], lanes.scale);
    }
  }

  /**
   * No stored row's product with these numbers is larger, by Hölder's inequality. Nor is any of the
   * numbers themselves, even if W is zero.
   */
  private double productBound(double[] wholes) {
    Norms norms = Norms.of(wholes);
    return productBound(sizes, norms.largest(), norms.length());
  }

  static double productBound(RowSizes sizes, double largest, double length) {
    return Math.min(Math.max(1, sizes.maxSum()) * largest, Math.max(1, sizes.maxNorm()) * length);
  }

  /** The length that a real vector is rounded to, unless its error needs more. */
  static double room(RowSizes sizes) {
    return Math.min(FixedPoint.USUAL_LENGTH, LARGEST_PRODUCT / sizes.maxNorm());
  }

  /** The bound on a row of W that follows from one on each of its planes. */
  private double overAllPlanes(double bound) {
    double total = bound;
    for (int plane = 1; plane < quantization.planes(); plane++) {
      total = total * (double) quantization.planeBase() + bound;
    }
    return total;
  }

  /** Takes off signed digits, each small enough for any row, until what remains fits too. */
  private Lanes digits(FixedPoint fixed, double firstBound, String name) {
    long largestDigit = Digits.largest(sizes);
    List<double[]> lanes = new ArrayList<>();
    double[] rest = fixed.wholes;
    for (double bound = firstBound; bound > LARGEST_PRODUCT; bound = productBound(rest)) {
      lanes.add(Digits.takeLast(rest, largestDigit));
    }
    lanes.add(rest);
    if (fixedLanes > 0 && lanes.size() > fixedLanes) {
      throw new BadInputException(
          "The values of %s are all too close to zero for a private model; scale them up to 1e-290 or more."
              .formatted(name));
    }
    Matrix matrix = new PrimeMatrix(Math.max(fixedLanes, lanes.size()), cols);
    for (int lane = 0; lane < lanes.size(); lane++) {
      RowEntries.putWholes(lanes.get(lane), matrix, lane);
    }
    return new Lanes(matrix, 2 * largestDigit + 1, fixed);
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
