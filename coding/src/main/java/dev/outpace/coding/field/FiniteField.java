package dev.outpace.coding.field;

import dev.outpace.coding.matrix.Matrix;

/**
 * The field of a Reed-Solomon code, and how its elements lie in a matrix. An element takes {@link
 * #planes} consecutive rows of one column.
 */
public sealed interface FiniteField permits BinaryField, PrimeField {
  int add(int a, int b);

  int subtract(int a, int b);

  int multiply(int a, int b);

  /** The reciprocal of a non-zero element. */
  int inverse(int a);

  /** The reciprocals of non-zero elements, for the price of one. */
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

  /** The product of {@code point - other} over all the others that differ from {@code point}. */
  default int productOfDifferences(int point, int[] others) {
    int product = 1;
    for (int other : others) {
      if (other != point) {
        product = multiply(product, subtract(point, other));
      }
    }
    return product;
  }

  int planes();

  int get(Matrix elements, int index, int col);

  void set(Matrix elements, int index, int col, int value);

  /**
   * Writes factors into a matrix of the cluster's arithmetic, so that its product with a matrix of
   * elements multiplies those elements by the factors and adds them up.
   *
   * @param index the row, counted in elements
   * @param factors one for each element across {@code target}
   */
  void setFactors(Matrix target, int index, int[] factors);
}
