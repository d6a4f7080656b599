package dev.outpace.coding.code;

import dev.outpace.coding.matrix.Matrix;

/**
 * The field of a Reed-Solomon code, and how its elements lie in a matrix. An element takes {@link
 * #planes} consecutive rows of one column.
 */
sealed interface Field permits BinaryField, PrimeField {
  int add(int a, int b);

  int subtract(int a, int b);

  int multiply(int a, int b);

  /** The reciprocal of a non-zero element. */
  int inverse(int a);

  /** The primitive element g to a power, which may be negative. */
  int power(long exponent);

  /** The product of {@code point - other} over all the others that differ from {@code point}. */
  int productOfDifferences(int point, int[] others);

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
