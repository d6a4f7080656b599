package dev.outpace.coding.check;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import java.util.HashMap;
import java.util.Map;
import java.util.random.RandomGenerator;

/**
 * Checks claimed products of the leading rows of a matrix C, without keeping C.
 *
 * <p>With secret random weights R, true products P = C x satisfy R P = (R C) x. Wrong ones pass
 * with probability 2^-48 over GF(2) and about 2^-62 over GF(p). R C is kept for every prefix at
 * which a strip ended, so a check costs the same as a few more rows however long the prefix is.
 *
 * <p>One thread adds the strips; after that many may check.
 */
public final class RowCheck {
  private final Matrix weights;
  private final Map<Integer, Matrix> weightedPrefixes = new HashMap<>();
  private int rows;

  public RowCheck(Arithmetic arithmetic, int totalRows, RandomGenerator secret) {
    int combinations = combinations(arithmetic, totalRows);
    if (combinations < totalRows) {
      weights = arithmetic.random(combinations, totalRows, secret);
    } else {
      // So few rows are smaller than their combinations would be, and make the check exact.
      weights = arithmetic.zeros(totalRows, totalRows);
      for (int row = 0; row < totalRows; row++) {
        weights.set(row, row, 1);
      }
    }
  }

  /** The heap that a check takes once C has been added in so many strips. */
  public static long bytes(Arithmetic arithmetic, int totalRows, int cols, int strips) {
    return arithmetic.byteSize(
        combinations(arithmetic, totalRows), totalRows + (long) strips * cols);
  }

  private static int combinations(Arithmetic arithmetic, int totalRows) {
    return Math.min(totalRows, arithmetic == Arithmetic.BINARY ? 48 : 2);
  }

  /** Takes in the next rows of C. */
  public void add(Matrix strip) {
    Matrix sum = weights.columnRange(rows, rows + strip.rows()).times(strip);
    Matrix before = weightedPrefixes.get(rows);
    if (before != null) {
      sum.add(before);
    }
    rows += strip.rows();
    weightedPrefixes.put(rows, sum);
  }

  /** Whether a strip ended after this many rows. */
  public boolean covers(int prefixRows) {
    return weightedPrefixes.containsKey(prefixRows);
  }

  /**
   * Whether these are the products of the leading rows.
   *
   * @param x one row for each vector
   * @param products one row for each vector, one column for each row of a covered prefix
   */
  public boolean accepts(Matrix x, Matrix products) {
    Matrix weighted = weightedPrefixes.get(products.cols());
    if (weighted == null) {
      return false;
    }
    Matrix used =
        products.cols() == weights.cols() ? weights : weights.columnRange(0, products.cols());
    return products.timesTransposed(used).equals(x.timesTransposed(weighted));
  }
}
