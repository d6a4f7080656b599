package dev.outpace.coding.code;

import dev.outpace.coding.code.HankelMatrix.Side;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * The algebra of an [n, k] Reed-Solomon code whose symbol i is the value at a_i = g^i of a
 * polynomial of degree below k. The first k symbols are the source.
 *
 * <p>The weight of a symbol in a set is the product of its differences a_i - a_j from the set's
 * other members. Lagrange's and Forney's formulas need nothing else.
 */
final class EvaluationPoints {
  private final Field field;
  private final int length;
  private final int dimension;
  private final int[] points;

  /** Entry n - 1 + d is 1 / (g^d - 1), for d other than 0. */
  private final int[] reciprocals;

  /** Entry t is g^(t choose 2), since i j = (i + j choose 2) - (i choose 2) - (j choose 2). */
  private final int[] chirp;

  /** Each symbol's weight in the set of source symbols. */
  private final int[] sourceWeights;

  EvaluationPoints(Field field, int dimension, int length) {
    this.field = field;
    this.length = length;
    this.dimension = dimension;
    points = tabulate(length, field::power);
    reciprocals =
        tabulate(
            2 * length - 1,
            t ->
                t == length - 1
                    ? 0
                    : field.inverse(field.subtract(field.power(t + 1L - length), 1)));
    chirp = tabulate(2 * length, t -> field.power(pairs(t)));
    sourceWeights = sourceWeights();
  }

  /** Each a_i - a_j is a_i (1 - g^(j - i)), so running products give all weights in linear time. */
  private int[] sourceWeights() {
    int[] below = runningProducts(length, -1);
    int[] above = runningProducts(dimension, 1);
    return tabulate(
        length,
        i -> {
          boolean source = i < dimension;
          int rest = source ? above[dimension - 1 - i] : field.inverse(below[i - dimension]);
          int scale = field.power((long) i * (source ? dimension - 1 : dimension));
          return field.multiply(scale, field.multiply(below[i], rest));
        });
  }

  /** Entry d is the product of 1 - g^(sign s) for s from 1 to d. */
  private int[] runningProducts(int size, long sign) {
    int[] products = new int[size];
    products[0] = 1;
    for (int d = 1; d < size; d++) {
      products[d] = field.multiply(products[d - 1], field.subtract(1, field.power(sign * d)));
    }
    return products;
  }

  /** The matrix that gives the values of {@code wanted} parity symbols from the source symbols. */
  HankelMatrix encoder(int[] wanted) {
    return interpolation(tabulate(dimension, i -> i), wanted, symbol -> sourceWeights[symbol]);
  }

  /**
   * The matrix that gives the values of erased source symbols from k known symbols.
   *
   * @param known the source symbols that are not erased, and then as many parity symbols as needed
   */
  HankelMatrix erasureFiller(int[] known, int[] erased) {
    if (2 * erased.length > dimension) {
      return interpolation(known, erased, weightIn(known));
    }
    IntUnaryOperator erasureLocator = weightIn(erased);
    IntUnaryOperator parityLocator =
        weightIn(Arrays.copyOfRange(known, dimension - erased.length, dimension));
    return interpolation(
        known,
        erased,
        symbol ->
            field.multiply(
                field.multiply(sourceWeights[symbol], parityLocator.applyAsInt(symbol)),
                field.inverse(erasureLocator.applyAsInt(symbol))));
  }

  /** The field operations that {@link #erasureFiller} takes. */
  long erasureOperations(int erased) {
    return 2L * (dimension + erased) * Math.min(dimension, 2 * erased);
  }

  /** The weight of each of these symbols among them all. */
  int[] weights(int[] symbols) {
    return Arrays.stream(symbols).map(weightIn(symbols)).toArray();
  }

  /**
   * The parity checks of the code cut down to these symbols. Entry (j, i) is a_i^j / weight_i, and
   * there is a row for each symbol beyond k.
   */
  HankelMatrix parityChecks(int[] symbols, int[] weights) {
    int checks = symbols.length - dimension;
    Side rows = new Side(tabulate(checks, j -> j), tabulate(checks, j -> field.power(-pairs(j))));
    int[] scales =
        tabulate(symbols.length, i -> field.inverse(field.multiply(weights[i], chirp[symbols[i]])));
    return new HankelMatrix(field, chirp, rows, new Side(symbols, scales));
  }

  int[] pointsOf(int[] symbols) {
    return tabulate(symbols.length, i -> points[symbols[i]]);
  }

  /** Entry (e, i) is weight_e / (weight_i (a_e - a_i)), where a_e - a_i = a_i (g^(e - i) - 1). */
  private HankelMatrix interpolation(int[] known, int[] wanted, IntUnaryOperator weight) {
    Side rows = new Side(wanted, tabulate(wanted.length, e -> weight.applyAsInt(wanted[e])));
    int[] keys = new int[known.length];
    int[] scales = new int[known.length];
    for (int i = 0; i < known.length; i++) {
      keys[i] = length - 1 - known[i];
      scales[i] = field.inverse(field.multiply(weight.applyAsInt(known[i]), points[known[i]]));
    }
    return new HankelMatrix(field, reciprocals, rows, new Side(keys, scales));
  }

  private IntUnaryOperator weightIn(int[] symbols) {
    int[] members = pointsOf(symbols);
    return symbol -> field.productOfDifferences(points[symbol], members);
  }

  private static long pairs(long count) {
    return count * (count - 1) / 2;
  }

  private static int[] tabulate(int size, IntUnaryOperator entry) {
    int[] table = new int[size];
    Arrays.setAll(table, entry);
    return table;
  }
}
