package dev.outpace.coding.field;

import dev.outpace.coding.matrix.Matrix;
import java.util.Arrays;

/**
 * The field of a code, and how its elements lie in a matrix of the cluster's arithmetic. An element
 * takes {@link #planes} consecutive entries.
 */
public sealed interface FiniteField permits BinaryField, PrimeField {
  int add(int a, int b);

  int subtract(int a, int b);

  int multiply(int a, int b);

  /** The reciprocal of a non-zero element. */
  int inverse(int a);

  /** The reciprocals of non-zero elements, for the price of one: that of their product. */
  default int[] inverses(int[] elements) {
    int[] inverses = new int[elements.length];
    int product = 1;
    for (int i = 0; i < elements.length; i++) {
      inverses[i] = product;
      product = multiply(product, elements[i]);
    }
    int inverse = inverse(product);
    for (int i = elements.length - 1; i >= 0; i--) {
      inverses[i] = multiply(inverses[i], inverse);
      inverse = multiply(inverse, elements[i]);
    }
    return inverses;
  }

  /** The sum of {@code count} copies of an element, as a derivative needs. */
  int repeated(int a, int count);

  /** One coefficient of the product of two polynomials, each with its lowest coefficient first. */
  int productCoefficient(int[] left, int[] right, int degree);

  /** The first {@code count} coefficients of that product, by the schoolbook method. */
  default int[] product(int[] left, int[] right, int count) {
    int[] product = new int[count];
    Arrays.setAll(product, degree -> productCoefficient(left, right, degree));
    return product;
  }

  /** Subtracts a multiple of the terms from the entries that start at {@code at}. */
  default void subtractMultiple(int[] target, int at, int[] terms, int factor) {
    for (int i = 0; i < terms.length; i++) {
      target[at + i] = subtract(target[at + i], multiply(factor, terms[i]));
    }
  }

  int planes();

  /** Element number {@code index} along a row. */
  int get(Matrix elements, int row, int index);

  void set(Matrix elements, int row, int index, int value);

  /**
   * Writes factors into a matrix of the cluster's arithmetic, so that its product with columns of
   * elements multiplies those elements by the factors and adds them up.
   *
   * @param index the row, counted in elements
   * @param factors one for each element across {@code target}
   */
  void setFactors(Matrix target, int index, int[] factors);
}
