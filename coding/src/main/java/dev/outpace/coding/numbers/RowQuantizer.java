package dev.outpace.coding.numbers;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.matrix.Matrix;
import java.util.BitSet;

/** Turns W into field elements a row at a time, and gathers its {@link Scaling}. For one thread. */
public final class RowQuantizer {
  private final Field field;
  private final int rows;
  private final int cols;
  private final double[] rowScales;
  private final BitSet seen = new BitSet();
  private double maxRowSum;
  private double maxRowNorm;

  public RowQuantizer(Field field, int rows, int cols) {
    if (field == Field.REAL && cols > FixedPoint.MOST_COLUMNS) {
      throw new BadInputException(
          "W has "
              + cols
              + " columns, but the field real keeps its error bound only up to "
              + FixedPoint.MOST_COLUMNS
              + "; split W by columns and add the results.");
    }
    this.field = field;
    this.rows = rows;
    this.cols = cols;
    this.rowScales = new double[field == Field.REAL ? rows : 0];
  }

  /**
   * Writes row {@code row} of W, counted from 0, to row {@code intoRow} of {@code into}.
   *
   * @throws BadInputException if the field cannot hold the row
   */
  public void put(int row, double[] values, Matrix into, int intoRow) {
    if (row < 0 || row >= rows || values.length != cols || into.cols() != cols) {
      throw new IllegalArgumentException(
          "row "
              + row
              + ", of "
              + values.length
              + " values, does not fit a "
              + rows
              + " x "
              + cols
              + " W and "
              + into);
    }
    if (field != Field.GF2 || !Rows.putBits(values, into, intoRow)) {
      field.require(values, "W at row " + (row + 1) + ", column");
      Rows.putWholes(wholes(row, values), into, intoRow);
    }
    seen.set(row);
  }

  /** Call this once every row has been put. */
  public Scaling finish() {
    if (seen.nextClearBit(0) < rows) {
      throw new IllegalStateException("row " + (seen.nextClearBit(0) + 1) + " of W is missing");
    }
    return new Scaling(field, rows, cols, maxRowSum, maxRowNorm, rowScales);
  }

  private long[] wholes(int row, double[] values) {
    FixedPoint fixed =
        field == Field.INT
            ? FixedPoint.exact(values)
            : FixedPoint.round(values, FixedPoint.USUAL_LENGTH);
    Norms norms = Norms.of(fixed.wholes);
    if (norms.sum() > Scaling.LARGEST_PRODUCT) {
      throw new BadInputException(
          "The magnitudes in row "
              + (row + 1)
              + " of W add up to "
              + Field.show(norms.sum())
              + ", but exact products allow at most "
              + Scaling.LARGEST_PRODUCT
              + "; split W by columns"
              + (field == Field.INT ? ", or load it with --field real." : "."));
    }
    if (field == Field.REAL) {
      rowScales[row] = fixed.scale;
    }
    maxRowSum = Math.max(maxRowSum, norms.sum());
    maxRowNorm = Math.max(maxRowNorm, norms.length());
    return fixed.wholes;
  }
}
