package dev.outpace.coding.matrix;

import java.util.function.IntBinaryOperator;

/** Products by definition, one entry at a time, to check the fast ones against. */
final class Schoolbook {
  private Schoolbook() {}

  static Matrix timesTransposed(Matrix left, Matrix right) {
    int order = left.arithmetic().order();
    return build(
        left.arithmetic(),
        left.rows(),
        right.rows(),
        (i, j) -> {
          long sum = 0;
          for (int col = 0; col < left.cols(); col++) {
            sum = (sum + (long) left.get(i, col) * right.get(j, col)) % order;
          }
          return (int) sum;
        });
  }

  static Matrix transpose(Matrix matrix) {
    return build(matrix.arithmetic(), matrix.cols(), matrix.rows(), (i, j) -> matrix.get(j, i));
  }

  static Matrix build(Arithmetic arithmetic, int rows, int cols, IntBinaryOperator entry) {
    Matrix matrix = arithmetic.zeros(rows, cols);
    for (int row = 0; row < rows; row++) {
      for (int col = 0; col < cols; col++) {
        matrix.set(row, col, entry.applyAsInt(row, col));
      }
    }
    return matrix;
  }
}
