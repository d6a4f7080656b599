package dev.outpace.coding.matrix.simd;

import static dev.outpace.coding.matrix.Loops.INT_PAD;
import static dev.outpace.coding.matrix.Loops.PRIME_ROWS;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * Two registers of rows times one, five or ten vectors. Each sum is a variable of its own, because
 * the compiler keeps a vector in a register only while it never enters an array or a field.
 */
final class PrimeTiles {
  private static final VectorSpecies<Double> DOUBLES = VectorLoops.SHAPE.withLanes(double.class);
  private static final VectorSpecies<Integer> INTS =
      VectorShape.forBitSize(DOUBLES.vectorBitSize() / 2).withLanes(int.class);
  private static final int LANES = DOUBLES.length();

  private PrimeTiles() {}

  /** Twenty sums need the 32 registers that come with 512-bit vectors. */
  static int width(int wanted) {
    return wanted == 1 ? 1 : wanted > 6 && LANES == 8 ? 10 : 5;
  }

  static void multiply(int[] panel, int from, int to, double[] x, int width, double[] sums) {
    for (int row = 0; row < PRIME_ROWS; row += 2 * LANES) {
      switch (width) {
        case 1 -> tileOne(panel, row, from, to, x, sums);
        case 5 -> tileFive(panel, row, from, to, x, sums);
        default -> tileTen(panel, row, from, to, x, sums);
      }
    }
  }

  private static DoubleVector load(int[] panel, int col, int row) {
    return (DoubleVector)
        IntVector.fromArray(INTS, panel, INT_PAD + PRIME_ROWS * col + row)
            .convertShape(VectorOperators.I2D, DOUBLES, 0);
  }

  private static void tileOne(int[] panel, int row, int from, int to, double[] x, double[] sums) {
    DoubleVector a0 = DoubleVector.zero(DOUBLES);
    DoubleVector b0 = a0;
    for (int col = from; col < to; col++) {
      DoubleVector a = load(panel, col, row);
      DoubleVector b = load(panel, col, row + LANES);
      DoubleVector factor = DoubleVector.broadcast(DOUBLES, x[col]);
      a0 = a.fma(factor, a0);
      b0 = b.fma(factor, b0);
    }
    a0.intoArray(sums, row);
    b0.intoArray(sums, row + LANES);
  }

  private static void tileFive(int[] panel, int row, int from, int to, double[] x, double[] sums) {
    DoubleVector a0 = DoubleVector.zero(DOUBLES);
    DoubleVector b0 = a0;
    DoubleVector a1 = DoubleVector.zero(DOUBLES);
    DoubleVector b1 = a1;
    DoubleVector a2 = DoubleVector.zero(DOUBLES);
    DoubleVector b2 = a2;
    DoubleVector a3 = DoubleVector.zero(DOUBLES);
    DoubleVector b3 = a3;
    DoubleVector a4 = DoubleVector.zero(DOUBLES);
    DoubleVector b4 = a4;
    for (int col = from; col < to; col++) {
      DoubleVector a = load(panel, col, row);
      DoubleVector b = load(panel, col, row + LANES);
      DoubleVector factor = DoubleVector.broadcast(DOUBLES, x[5 * col]);
      a0 = a.fma(factor, a0);
      b0 = b.fma(factor, b0);
      factor = DoubleVector.broadcast(DOUBLES, x[5 * col + 1]);
      a1 = a.fma(factor, a1);
      b1 = b.fma(factor, b1);
      factor = DoubleVector.broadcast(DOUBLES, x[5 * col + 2]);
      a2 = a.fma(factor, a2);
      b2 = b.fma(factor, b2);
      factor = DoubleVector.broadcast(DOUBLES, x[5 * col + 3]);
      a3 = a.fma(factor, a3);
      b3 = b.fma(factor, b3);
      factor = DoubleVector.broadcast(DOUBLES, x[5 * col + 4]);
      a4 = a.fma(factor, a4);
      b4 = b.fma(factor, b4);
    }
    a0.intoArray(sums, row);
    b0.intoArray(sums, row + LANES);
    a1.intoArray(sums, row + PRIME_ROWS);
    b1.intoArray(sums, row + PRIME_ROWS + LANES);
    a2.intoArray(sums, row + 2 * PRIME_ROWS);
    b2.intoArray(sums, row + 2 * PRIME_ROWS + LANES);
    a3.intoArray(sums, row + 3 * PRIME_ROWS);
    b3.intoArray(sums, row + 3 * PRIME_ROWS + LANES);
    a4.intoArray(sums, row + 4 * PRIME_ROWS);
    b4.intoArray(sums, row + 4 * PRIME_ROWS + LANES);
  }

  private static void tileTen(int[] panel, int row, int from, int to, double[] x, double[] sums) {
    DoubleVector a0 = DoubleVector.zero(DOUBLES);
    DoubleVector b0 = a0;
    DoubleVector a1 = DoubleVector.zero(DOUBLES);
    DoubleVector b1 = a1;
    DoubleVector a2 = DoubleVector.zero(DOUBLES);
    DoubleVector b2 = a2;
    DoubleVector a3 = DoubleVector.zero(DOUBLES);
    DoubleVector b3 = a3;
    DoubleVector a4 = DoubleVector.zero(DOUBLES);
    DoubleVector b4 = a4;
    DoubleVector a5 = DoubleVector.zero(DOUBLES);
    DoubleVector b5 = a5;
    DoubleVector a6 = DoubleVector.zero(DOUBLES);
    DoubleVector b6 = a6;
    DoubleVector a7 = DoubleVector.zero(DOUBLES);
    DoubleVector b7 = a7;
    DoubleVector a8 = DoubleVector.zero(DOUBLES);
    DoubleVector b8 = a8;
    DoubleVector a9 = DoubleVector.zero(DOUBLES);
    DoubleVector b9 = a9;
    for (int col = from; col < to; col++) {
      DoubleVector a = load(panel, col, row);
      DoubleVector b = load(panel, col, row + LANES);
      DoubleVector factor = DoubleVector.broadcast(DOUBLES, x[10 * col]);
      a0 = a.fma(factor, a0);
      b0 = b.fma(factor, b0);
      factor = DoubleVector.broadcast(DOUBLES, x[10 * col + 1]);
      a1 = a.fma(factor, a1);
      b1 = b.fma(factor, b1);
      factor = DoubleVector.broadcast(DOUBLES, x[10 * col + 2]);
      a2 = a.fma(factor, a2);
      b2 = b.fma(factor, b2);
      factor = DoubleVector.broadcast(DOUBLES, x[10 * col + 3]);
      a3 = a.fma(factor, a3);
      b3 = b.fma(factor, b3);
      factor = DoubleVector.broadcast(DOUBLES, x[10 * col + 4]);
      a4 = a.fma(factor, a4);
      b4 = b.fma(factor, b4);
      factor = DoubleVector.broadcast(DOUBLES, x[10 * col + 5]);
      a5 = a.fma(factor, a5);
      b5 = b.fma(factor, b5);
      factor = DoubleVector.broadcast(DOUBLES, x[10 * col + 6]);
      a6 = a.fma(factor, a6);
      b6 = b.fma(factor, b6);
      factor = DoubleVector.broadcast(DOUBLES, x[10 * col + 7]);
      a7 = a.fma(factor, a7);
      b7 = b.fma(factor, b7);
      factor = DoubleVector.broadcast(DOUBLES, x[10 * col + 8]);
      a8 = a.fma(factor, a8);
      b8 = b.fma(factor, b8);
      factor = DoubleVector.broadcast(DOUBLES, x[10 * col + 9]);
      a9 = a.fma(factor, a9);
      b9 = b.fma(factor, b9);
    }
    a0.intoArray(sums, row);
    b0.intoArray(sums, row + LANES);
    a1.intoArray(sums, row + PRIME_ROWS);
    b1.intoArray(sums, row + PRIME_ROWS + LANES);
    a2.intoArray(sums, row + 2 * PRIME_ROWS);
    b2.intoArray(sums, row + 2 * PRIME_ROWS + LANES);
    a3.intoArray(sums, row + 3 * PRIME_ROWS);
    b3.intoArray(sums, row + 3 * PRIME_ROWS + LANES);
    a4.intoArray(sums, row + 4 * PRIME_ROWS);
    b4.intoArray(sums, row + 4 * PRIME_ROWS + LANES);
    a5.intoArray(sums, row + 5 * PRIME_ROWS);
    b5.intoArray(sums, row + 5 * PRIME_ROWS + LANES);
    a6.intoArray(sums, row + 6 * PRIME_ROWS);
    b6.intoArray(sums, row + 6 * PRIME_ROWS + LANES);
    a7.intoArray(sums, row + 7 * PRIME_ROWS);
    b7.intoArray(sums, row + 7 * PRIME_ROWS + LANES);
    a8.intoArray(sums, row + 8 * PRIME_ROWS);
    b8.intoArray(sums, row + 8 * PRIME_ROWS + LANES);
    a9.intoArray(sums, row + 9 * PRIME_ROWS);
    b9.intoArray(sums, row + 9 * PRIME_ROWS + LANES);
  }
}
