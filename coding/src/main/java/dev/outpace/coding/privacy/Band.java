package dev.outpace.coding.privacy;

import dev.outpace.coding.matrix.Matrix;

/**
 * Consecutive rows of a batch's matrices, and the field in which they are shared. The numbers from
 * 0 to the number of nodes are distinct elements of it.
 */
interface Band {
  int subtract(int a, int b);

  int multiply(int a, int b);

  int inverse(int a);

  /**
   * Adds a multiple of these rows of {@code source} to the same rows of an equally large matrix.
   */
  void addMultiple(Matrix target, int factor, Matrix source);
}
