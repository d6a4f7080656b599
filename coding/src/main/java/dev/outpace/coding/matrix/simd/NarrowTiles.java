package dev.outpace.coding.matrix.simd;

import static dev.outpace.coding.matrix.Loops.INT_PAD;
import static dev.outpace.coding.matrix.Loops.NARROW_BIAS;
import static dev.outpace.coding.matrix.Loops.PRIME_ROWS;
import static dev.outpace.coding.matrix.PrimeMatrix.MODULUS;
import static jdk.incubator.vector.IntVector.broadcast;
import static jdk.incubator.vector.IntVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;

import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * Two registers of a narrow panel's rows times one or two vectors, written out as in {@link
 * WideTiles}. A line is two registers of 256 bits, so wider ones are not used.
 */
final class NarrowTiles {
  private static final VectorSpecies<Integer> INTS =
      VectorShape.forBitSize(Math.min(256, VectorLoops.SHAPE.vectorBitSize())).withLanes(int.class);
  private static final int LANES = INTS.length();

  private NarrowTiles() {}

  /** Each pass over the panel fetches its share of the next, so memory and arithmetic overlap. */
  static void multiply(int[] panel, int[] next, int[][] factors, int[] sums) {
    int passes = factors.length / 2 * (PRIME_ROWS / (2 * LANES));
    int step = Math.max(1, 2 * PRIME_ROWS / Math.max(1, passes));
    int share = step * ((panel.length - INT_PAD) / (2 * PRIME_ROWS));
    int ahead = INT_PAD;
    for (int row = 0; row < PRIME_ROWS; row += 2 * LANES) {
      int vector = 0;
      for (; vector + 1 < factors.length; vector += 2) {
        sums[sums.length - 1] =
            tileTwo(
                panel,
                row,
                factors[vector],
                factors[vector + 1],
                sums,
                PRIME_ROWS * vector + row,
                next,
                ahead,
                step);
        ahead = Math.min(ahead + share, panel.length - share);
      }
      if (vector < factors.length) {
        tileOne(panel, row, factors[vector], sums, PRIME_ROWS * vector + row);
      }
    }
  }

  static void widen(int[] narrow, int[] wide) {
    for (int from = INT_PAD; from < narrow.length; from += LANES) {
      int to = 2 * from - INT_PAD - ((from - INT_PAD) & (PRIME_ROWS - 1));
      IntVector words = fromArray(INTS, narrow, from);
      IntVector first = words.and(0xffff).sub(NARROW_BIAS);
      IntVector second = words.lanewise(ASHR, Short.SIZE);
      first.add(first.lanewise(ASHR, 31).and(MODULUS)).intoArray(wide, to);
      second.add(second.lanewise(ASHR, 31).and(MODULUS)).intoArray(wide, to + PRIME_ROWS);
    }
  }

  private static void tileOne(int[] panel, int row, int[] x, int[] sums, int out) {
    IntVector a0 = IntVector.zero(INTS);
    IntVector b0 = IntVector.zero(INTS);
    for (int i = 0, at = INT_PAD + row; i < x.length; i += 2, at += PRIME_ROWS) {
      IntVector a = fromArray(INTS, panel, at);
      IntVector b = fromArray(INTS, panel, at + LANES);
      IntVector whole = broadcast(INTS, x[i]);
      IntVector upper = broadcast(INTS, x[i + 1]);
      a0 = a0.add(a.mul(whole).add(a.lanewise(ASHR, Short.SIZE).mul(upper)));
      b0 = b0.add(b.mul(whole).add(b.lanewise(ASHR, Short.SIZE).mul(upper)));
    }
    a0.intoArray(sums, out);
    b0.intoArray(sums, out + LANES);
  }

  /** Also reads a word of {@code next} at each {@code step} from {@code ahead}. */
  private static int tileTwo(
      int[] panel,
      int row,
      int[] x,
      int[] y,
      int[] sums,
      int out,
      int[] next,
      int ahead,
      int step) {
    IntVector a0 = IntVector.zero(INTS);
    IntVector b0 = IntVector.zero(INTS);
    IntVector a1 = IntVector.zero(INTS);
    IntVector b1 = IntVector.zero(INTS);
    int touched = 0;
    // Two lines a step halve the counting, for which the processor has no time to spare.
    for (int i = 0, at = INT_PAD + row; i < x.length; i += 4, at += 2 * PRIME_ROWS) {
      IntVector a = fromArray(INTS, panel, at);
      IntVector b = fromArray(INTS, panel, at + LANES);
      IntVector factor = broadcast(INTS, x[i]);
      a0 = a0.add(a.mul(factor));
      b0 = b0.add(b.mul(factor));
      factor = broadcast(INTS, y[i]);
      a1 = a1.add(a.mul(factor));
      b1 = b1.add(b.mul(factor));
      a = a.lanewise(ASHR, Short.SIZE);
      b = b.lanewise(ASHR, Short.SIZE);
      factor = broadcast(INTS, x[i + 1]);
      a0 = a0.add(a.mul(factor));
      b0 = b0.add(b.mul(factor));
      factor = broadcast(INTS, y[i + 1]);
      a1 = a1.add(a.mul(factor));
      b1 = b1.add(b.mul(factor));
      touched += next[ahead];
      ahead += step;
      a = fromArray(INTS, panel, at + PRIME_ROWS);
      b = fromArray(INTS, panel, at + PRIME_ROWS + LANES);
      factor = broadcast(INTS, x[i + 2]);
      a0 = a0.add(a.mul(factor));
      b0 = b0.add(b.mul(factor));
      factor = broadcast(INTS, y[i + 2]);
      a1 = a1.add(a.mul(factor));
      b1 = b1.add(b.mul(factor));
      a = a.lanewise(ASHR, Short.SIZE);
      b = b.lanewise(ASHR, Short.SIZE);
      factor = broadcast(INTS, x[i + 3]);
      a0 = a0.add(a.mul(factor));
      b0 = b0.add(b.mul(factor));
      factor = broadcast(INTS, y[i + 3]);
      a1 = a1.add(a.mul(factor));
      b1 = b1.add(b.mul(factor));
    }
    a0.intoArray(sums, out);
    b0.intoArray(sums, out + LANES);
    a1.intoArray(sums, out + PRIME_ROWS);
    b1.intoArray(sums, out + PRIME_ROWS + LANES);
    return touched;
  }
}
