package dev.outpace.coding.privacy;

import dev.outpace.coding.field.PrimeField;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;

/** All the rows of a matrix over GF(p), which has a point for every node. */
final class PrimeBand implements Band {
  @Override
  public int subtract(int a, int b) {
    return PrimeField.INSTANCE.subtract(a, b);
  }

  @Override
  public int multiply(int a, int b) {
    return PrimeField.INSTANCE.multiply(a, b);
  }

  @Override
  public int inverse(int a) {
    return PrimeField.INSTANCE.inverse(a);
  }

  @Override
  public void addMultiple(Matrix target, int factor, Matrix source) {
    int[] sums = ((PrimeMatrix) target).values();
    int[] terms = ((PrimeMatrix) source).values();
    for (int i = 0; i < sums.length; i++) {
      sums[i] = PrimeField.reduce((long) factor * terms[i] + sums[i]);
    }
  }
}
