package dev.outpace.coding.numbers;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.matrix.Matrix;
import java.util.BitSet;

/** Turns W into field elements a row at a time, and gathers its {@link Scaling}. For one thread. */
public final class RowQuantizer {
  private final Quantization quantization;
  private final Field field;
  private final int rows;
  private final int cols;
  private final double[] rowScales;
  private final BitSet seen = new BitSet();
  private final FixedPoint fixed;
  private final double[] digits;
  private double maxRowSum;
  private double maxRowNorm;
  private double squaredLengths;
  private double squaredErrors;
  private int roundedRows;

  /** With the default tolerance, at which a row of W is one stored row. */
  public RowQuantizer(Field field, int rows, int cols) {
    this(Quantization.of(field), rows, cols);
  }

  /** For a W of this shape, as its user knows it. */
  public RowQuantizer(Quantization quantization, int rows, int cols) {
    this.quantization = quantization;
    this.field = quantization.field();
    if (field == Field.REAL && cols > FixedPoint.MOST_COLUMNS) {
      throw new BadInputException(
          "W has %d columns, but the field real keeps its error bound only up to %d; split W by columns and add the results."
              .formatted(cols, FixedPoint.MOST_COLUMNS));
    }
    this.rows = rows;
    this.cols = cols;
    this.rowScales = new double[field == Field.REAL ? rows : 0];
    this.fixed = new FixedPoint(field == Field.GF2 ? 0 : cols);
    this.digits = new double[planes() > 1 ? cols : 0];
  }

  /** The stored rows that {@link #put} makes of one row. */
  public int planes() {
    return quantization.planes();
  }

  /**
   * Writes row {@code row} of W, counted from 0, to {@link #planes} rows of {@code into}, from
   * {@code intoRow} on.
   *
   * @throws BadInputException if the field cannot hold the row
   */
  public void put(int row, double[] values, Matrix into, int intoRow) {
    if (row < 0 || row >= rows || values.length != cols || into.cols() != cols) {
      throw new IllegalArgumentException(
          "row %d, of %d values, does not fit a %d x %d W and %s"
              .formatted(row, values.length, rows, cols, into));
    }
    boolean held =
        switch (field) {
          case GF2 -> RowEntries.putBits(values, into, intoRow);
          case INT -> field.holdsAll(values);
          case REAL -> fixed.round(values, FixedPoint.USUAL_LENGTH, quantization.rounding());
        };
    if (!held) {
      field.require(values, "W at row " + (row + 1) + ", column");
    }
    if (field == Field.INT) {
      store(row, values, into, intoRow);
    } else if (field == Field.REAL) {
      storeRounded(row, into, intoRow);
    }
    seen.set(row);
  }

  /** Call this once every row has been put. */
  public Scaling finish() {
    if (seen.nextClearBit(0) < rows) {
      throw new IllegalStateException("row " + (seen.nextClearBit(0) + 1) + " of W is missing");
    }
    int count = Math.max(1, roundedRows);
    RowSizes sizes =
        new RowSizes(
            maxRowSum,
            maxRowNorm,
            Math.sqrt(squaredLengths / count),
            Math.sqrt(squaredErrors / count));
    return new Scaling(quantization, rows, cols, sizes, rowScales);
  }

  private void storeRounded(int row, Matrix into, int intoRow) {
    rowScales[row] = fixed.scale;
    squaredLengths += fixed.length * fixed.length;
    squaredErrors += fixed.error * fixed.error;
    roundedRows += fixed.scale > 0 ? 1 : 0;
    for (int plane = 0; plane < planes() - 1; plane++) {
      takeDigits(fixed.wholes, (double) quantization.planeBase());
      store(row, digits, into, intoRow + plane);
    }
    store(row, fixed.wholes, into, intoRow + planes() - 1);
  }

  /** Leaves rest = (rest − digit) / base. Every step but the rounded division is exact. */
  private void takeDigits(double[] rest, double base) {
    for (int i = 0; i < rest.length; i++) {
      double carried = Math.rint(rest[i] / base);
      digits[i] = rest[i] - carried * base;
      rest[i] = carried;
    }
  }

  private void store(int row, double[] wholes, Matrix into, int intoRow) {
    Norms norms = Norms.of(wholes);
    if (norms.sum() > Scaling.LARGEST_PRODUCT) {
      throw new BadInputException(
          "The magnitudes in row %d of W add up to %s, but exact products allow at most %d; split W by columns%s."
              .formatted(
                  row + 1,
                  Field.show(norms.sum()),
                  Scaling.LARGEST_PRODUCT,
                  field == Field.INT ? ", or load it with --field real" : ""));
    }
    maxRowSum = Math.max(maxRowSum, norms.sum());
    maxRowNorm = Math.max(maxRowNorm, norms.length());
    RowEntries.putWholes(wholes, into, intoRow);
  }
}
