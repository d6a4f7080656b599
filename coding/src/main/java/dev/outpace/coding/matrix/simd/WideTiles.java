package dev.outpace.coding.matrix.simd;

import static dev.outpace.coding.matrix.Loops.INT_PAD;
import static dev.outpace.coding.matrix.Loops.PRIME_ROWS;
import static dev.outpace.coding.matrix.Loops.TILE_SUMS;
import static dev.outpace.coding.matrix.Loops.WIDEST_TILE;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.I2D;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * Two registers of rows times one, five or ten vectors. Each sum is a variable of its own, because
 * the compiler keeps a vector in a register only while it never enters an array or a field.
 *
 * <p>A tile reads the panel from {@code at} and x from {@code from} up to {@code to}, and writes
 * sums from {@code out}. Java has no prefetch instruction, so lines are fetched early by reading a
 * word of them; the words go to a spare sum so that the reads are not optimised away.
 */
final class WideTiles {
  private static final VectorSpecies<Double> DOUBLES = VectorLoops.SHAPE.withLanes(double.class);
  private static final VectorSpecies<Integer> INTS =
      VectorShape.forBitSize(DOUBLES.vectorBitSize() / 2).withLanes(int.class);
  private static final int LANES = DOUBLES.length();
  private static final int TILE_ROWS = 2 * LANES;

  /** Columns in a block: enough to pay for a call, and few enough to stay in a near cache. */
  private static final int BLOCK = 256;

  private WideTiles() {}

  static int width(int wanted) {
    return wanted == 1 ? 1 : wanted > 6 ? 10 : 5;
  }

  static void multiply(
      int[] panel,
      int[] next,
      int from,
      int to,
      double[] x,
      int width,
      boolean cached,
      double[] sums) {
    int at = INT_PAD + PRIME_ROWS * from;
    if (width == 1) {
      for (int row = 0; row < PRIME_ROWS; row += 2 * TILE_ROWS) {
        tileOne(panel, at + row, x, from, to, sums, row);
      }
    } else if (width == 10 && TILE_ROWS == PRIME_ROWS) {
      // Twenty sums need the 32 registers that come with 512-bit vectors. The tile is so long that
      // few of its lines would be on their way from memory at once.
      sums[TILE_SUMS] = cached ? 0 : fetch(panel, from, to);
      tileTen(panel, at, x, WIDEST_TILE * from, WIDEST_TILE * to, sums, 0);
    } else {
      Arrays.fill(sums, 0);
      for (int col = from; col < to; col += BLOCK) {
        multiplyBlock(panel, next, col, Math.min(BLOCK, to - col), x, width, sums);
      }
    }
  }

  /** Each pass over a block fetches its share of the next, so memory and arithmetic overlap. */
  private static void multiplyBlock(
      int[] panel, int[] next, int first, int count, double[] x, int width, double[] sums) {
    int at = INT_PAD + PRIME_ROWS * first;
    int end = at + PRIME_ROWS * count;
    int[] later = end == panel.length ? next : panel;
    int ahead = end == panel.length ? INT_PAD : Math.min(end, panel.length - PRIME_ROWS * count);
    int step = TILE_ROWS / (width / 5);
    for (int row = 0; row < PRIME_ROWS; row += TILE_ROWS) {
      for (int vector = 0; vector < width; vector += 5) {
        int from = WIDEST_TILE * first + vector;
        int to = from + WIDEST_TILE * count;
        int out = PRIME_ROWS * vector + row;
        sums[TILE_SUMS] = tileFive(panel, at + row, x, from, to, sums, out, later, ahead, step);
        ahead += step * count;
      }
    }
  }

  private static int fetch(int[] panel, int from, int to) {
    int touched = 0;
    for (int col = from; col < to; col++) {
      touched += panel[INT_PAD + PRIME_ROWS * col];
    }
    return touched;
  }

  /**
   * Takes four registers of rows where a line has so many, since each sum waits for its last step.
   */
  private static void tileOne(
      int[] panel, int at, double[] x, int from, int to, double[] sums, int out) {
    DoubleVector a0 = DoubleVector.zero(DOUBLES);
    DoubleVector b0 = a0;
    DoubleVector c0 = a0;
    DoubleVector d0 = a0;
    for (int i = from; i < to; i++, at += PRIME_ROWS) {
      DoubleVector a =
          (DoubleVector) IntVector.fromArray(INTS, panel, at).convertShape(I2D, DOUBLES, 0);
      DoubleVector b =
          (DoubleVector) IntVector.fromArray(INTS, panel, at + LANES).convertShape(I2D, DOUBLES, 0);
      DoubleVector factor = broadcast(DOUBLES, x[i]);
      a0 = a.fma(factor, a0);
      b0 = b.fma(factor, b0);
      if (TILE_ROWS < PRIME_ROWS) {
        a =
            (DoubleVector)
                IntVector.fromArray(INTS, panel, at + 2 * LANES).convertShape(I2D, DOUBLES, 0);
        b =
            (DoubleVector)
                IntVector.fromArray(INTS, panel, at + 3 * LANES).convertShape(I2D, DOUBLES, 0);
        c0 = a.fma(factor, c0);
        d0 = b.fma(factor, d0);
      }
    }
    a0.intoArray(sums, out);
    b0.intoArray(sums, out + LANES);
    if (TILE_ROWS < PRIME_ROWS) {
      c0.intoArray(sums, out + 2 * LANES);
      d0.intoArray(sums, out + 3 * LANES);
    }
  }

  /**
   * Adds to the sums, and reads a word of {@code later} at each {@code step} from {@code ahead}.
   */
  private static int tileFive(
      int[] panel,
      int at,
      double[] x,
      int from,
      int to,
      double[] sums,
      int out,
      int[] later,
      int ahead,
      int step) {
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
    int touched = 0;
    for (int i = from; i < to; i += WIDEST_TILE, at += PRIME_ROWS, ahead += step) {
      // No entry is negative, but without abs Java 17 sometimes converts again for every use.
      DoubleVector a =
          ((DoubleVector) IntVector.fromArray(INTS, panel, at).convertShape(I2D, DOUBLES, 0)).abs();
      DoubleVector b =
          ((DoubleVector)
                  IntVector.fromArray(INTS, panel, at + LANES).convertShape(I2D, DOUBLES, 0))
              .abs();
      DoubleVector factor = broadcast(DOUBLES, x[i]);
      a0 = a.fma(factor, a0);
      b0 = b.fma(factor, b0);
      factor = broadcast(DOUBLES, x[i + 1]);
      a1 = a.fma(factor, a1);
      b1 = b.fma(factor, b1);
      // This read's bounds check splits the loop's body. In one piece, the compiler loads all
      // five factors at once, and spills a sum from the 16 registers of AVX2.
      touched += later[ahead];
      factor = broadcast(DOUBLES, x[i + 2]);
      a2 = a.fma(factor, a2);
      b2 = b.fma(factor, b2);
      factor = broadcast(DOUBLES, x[i + 3]);
      a3 = a.fma(factor, a3);
      b3 = b.fma(factor, b3);
      factor = broadcast(DOUBLES, x[i + 4]);
      a4 = a.fma(factor, a4);
      b4 = b.fma(factor, b4);
    }
    a0.add(fromArray(DOUBLES, sums, out)).intoArray(sums, out);
    b0.add(fromArray(DOUBLES, sums, out + LANES)).intoArray(sums, out + LANES);
    a1.add(fromArray(DOUBLES, sums, out + PRIME_ROWS)).intoArray(sums, out + PRIME_ROWS);
    b1.add(fromArray(DOUBLES, sums, out + PRIME_ROWS + LANES))
        .intoArray(sums, out + PRIME_ROWS + LANES);
    a2.add(fromArray(DOUBLES, sums, out + 2 * PRIME_ROWS)).intoArray(sums, out + 2 * PRIME_ROWS);
    b2.add(fromArray(DOUBLES, sums, out + 2 * PRIME_ROWS + LANES))
        .intoArray(sums, out + 2 * PRIME_ROWS + LANES);
    a3.add(fromArray(DOUBLES, sums, out + 3 * PRIME_ROWS)).intoArray(sums, out + 3 * PRIME_ROWS);
    b3.add(fromArray(DOUBLES, sums, out + 3 * PRIME_ROWS + LANES))
        .intoArray(sums, out + 3 * PRIME_ROWS + LANES);
    a4.add(fromArray(DOUBLES, sums, out + 4 * PRIME_ROWS)).intoArray(sums, out + 4 * PRIME_ROWS);
    b4.add(fromArray(DOUBLES, sums, out + 4 * PRIME_ROWS + LANES))
        .intoArray(sums, out + 4 * PRIME_ROWS + LANES);
    return touched;
  }

  private static void tileTen(
      int[] panel, int at, double[] x, int from, int to, double[] sums, int out) {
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
    for (int i = from; i < to; i += WIDEST_TILE, at += PRIME_ROWS) {
      DoubleVector a =
          (DoubleVector) IntVector.fromArray(INTS, panel, at).convertShape(I2D, DOUBLES, 0);
      DoubleVector b =
          (DoubleVector) IntVector.fromArray(INTS, panel, at + LANES).convertShape(I2D, DOUBLES, 0);
      DoubleVector factor = broadcast(DOUBLES, x[i]);
      a0 = a.fma(factor, a0);
      b0 = b.fma(factor, b0);
      factor = broadcast(DOUBLES, x[i + 1]);
      a1 = a.fma(factor, a1);
      b1 = b.fma(factor, b1);
      factor = broadcast(DOUBLES, x[i + 2]);
      a2 = a.fma(factor, a2);
      b2 = b.fma(factor, b2);
      factor = broadcast(DOUBLES, x[i + 3]);
      a3 = a.fma(factor, a3);
      b3 = b.fma(factor, b3);
      factor = broadcast(DOUBLES, x[i + 4]);
      a4 = a.fma(factor, a4);
      b4 = b.fma(factor, b4);
      factor = broadcast(DOUBLES, x[i + 5]);
      a5 = a.fma(factor, a5);
      b5 = b.fma(factor, b5);
      factor = broadcast(DOUBLES, x[i + 6]);
      a6 = a.fma(factor, a6);
      b6 = b.fma(factor, b6);
      factor = broadcast(DOUBLES, x[i + 7]);
      a7 = a.fma(factor, a7);
      b7 = b.fma(factor, b7);
      factor = broadcast(DOUBLES, x[i + 8]);
      a8 = a.fma(factor, a8);
      b8 = b.fma(factor, b8);
      factor = broadcast(DOUBLES, x[i + 9]);
      a9 = a.fma(factor, a9);
      b9 = b.fma(factor, b9);
    }
    a0.intoArray(sums, out);
    b0.intoArray(sums, out + LANES);
    a1.intoArray(sums, out + PRIME_ROWS);
    b1.intoArray(sums, out + PRIME_ROWS + LANES);
    a2.intoArray(sums, out + 2 * PRIME_ROWS);
    b2.intoArray(sums, out + 2 * PRIME_ROWS + LANES);
    a3.intoArray(sums, out + 3 * PRIME_ROWS);
    b3.intoArray(sums, out + 3 * PRIME_ROWS + LANES);
    a4.intoArray(sums, out + 4 * PRIME_ROWS);
    b4.intoArray(sums, out + 4 * PRIME_ROWS + LANES);
    a5.intoArray(sums, out + 5 * PRIME_ROWS);
    b5.intoArray(sums, out + 5 * PRIME_ROWS + LANES);
    a6.intoArray(sums, out + 6 * PRIME_ROWS);
    b6.intoArray(sums, out + 6 * PRIME_ROWS + LANES);
    a7.intoArray(sums, out + 7 * PRIME_ROWS);
    b7.intoArray(sums, out + 7 * PRIME_ROWS + LANES);
    a8.intoArray(sums, out + 8 * PRIME_ROWS);
    b8.intoArray(sums, out + 8 * PRIME_ROWS + LANES);
    a9.intoArray(sums, out + 9 * PRIME_ROWS);
    b9.intoArray(sums, out + 9 * PRIME_ROWS + LANES);
  }
}
