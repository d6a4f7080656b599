package dev.outpace.coding.check;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Checks claimed products of the leading rows of a matrix C, without keeping C.
 *
 * <p>With secret random weights R, true products P = C x satisfy R P = (R C) x. Wrong ones pass
 * with probability 2^-48 over GF(2) and about 2^-62 over GF(p). R C is kept for every prefix that
 * was ended, so a check costs the same as a few more rows however long the prefix is.
 *
 * <p>One thread adds the strips; after that many may check.
 */
public final class RowCheck {
  private final Matrix weights;
  private final Map<Integer, Matrix> weightedPrefixes = new TreeMap<>();
  private @Nullable Matrix sum;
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

  /** A finished check, from its {@link #weights} and {@link #prefixes}. */
  public RowCheck(Matrix weights, Map<Integer, Matrix> prefixes) {
    this.weights = weights;
    this.weightedPrefixes.putAll(prefixes);
  }

  /** The most heap that one more prefix takes. */
  public static long prefixBytes(Arithmetic arithmetic, int cols) {
    return arithmetic.byteSize(combinations(arithmetic, Integer.MAX_VALUE), cols);
  }

  /** The heap that a check takes with so many prefixes. */
  public static long bytes(Arithmetic arithmetic, int totalRows, int cols, int prefixes) {
    return arithmetic.byteSize(
        combinations(arithmetic, totalRows), totalRows + (long) prefixes * cols);
  }

  private static int combinations(Arithmetic arithmetic, int totalRows) {
    return Math.min(totalRows, arithmetic == Arithmetic.BINARY ? 48 : 2);
  }

  /** Takes in the next rows of C. */
  public void add(Matrix strip) {
    Matrix longer = weights.columnRange(rows, rows + strip.rows()).times(strip);
    if (sum != null) {
      longer.add(sum);
    }
    sum = longer;
    rows += strip.rows();
  }

  /** Makes the rows so far, of which there must be some, a prefix that can be checked. */
  public void endPrefix() {
    weightedPrefixes.put(rows, Objects.requireNonNull(sum));
  }

  /** R, which must stay secret and unchanged. */
  public Matrix weights() {
    return weights;
  }

  /** R C for each prefix, by its number of rows, shortest first. */
  public Map<Integer, Matrix> prefixes() {
    return Collections.unmodifiableMap(weightedPrefixes);
  }

  /** Whether a prefix ends after this many rows. */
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
