package dev.outpace.coding.matrix.simd;

import static dev.outpace.coding.matrix.Loops.INT_PAD;
import static dev.outpace.coding.matrix.Loops.NARROW_BIAS;
import static dev.outpace.coding.matrix.Loops.NARROW_TILE;
import static dev.outpace.coding.matrix.Loops.PRIME_ROWS;
import static jdk.incubator.vector.IntVector.broadcast;
import static jdk.incubator.vector.IntVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;

import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * Two registers of a narrow panel's rows times one or three vectors, written out as in {@link
 * WideTiles}. A line is two registers of 256 bits, so wider ones are not used.
 */
final class NarrowTiles {
  private static final VectorSpecies<Integer> INTS =
      VectorShape.forBitSize(Math.min(256, VectorLoops.SHAPE.vectorBitSize())).withLanes(int.class);
  private static final int LANES = INTS.length();

  private NarrowTiles() {}

  /** Each pass over the panel fetches its share of the next, so memory and arithmetic overlap. */
  static void multiply(int[] panel, int[] next, int[][] groups, int[] sums) {
    int lines = (panel.length - INT_PAD) / PRIME_ROWS;
    int step = Math.max(1, 2 * LANES / Math.max(1, groups.length - 1));
    int ahead = INT_PAD;
    for (int group = 0; group < groups.length; group++) {
      int[] x = groups[group];
      for (int row = 0; row < PRIME_ROWS; row += 2 * LANES) {
        int out = PRIME_ROWS * NARROW_TILE * group + row;
        if (x.length == 2 * lines) {
          tileOne(panel, row, x, sums, out);
        } else {
          sums[sums.length - 1] = tileThree(panel, row, x, sums, out, next, ahead, step);
          ahead = Math.min(ahead + step * lines, panel.length - step * lines);
        }
      }
    }
  }

  static void widen(int[] narrow, int offset, int[] wide) {
    for (int from = INT_PAD; from < narrow.length; from += LANES) {
      int to = 2 * from - INT_PAD - ((from - INT_PAD) & (PRIME_ROWS - 1));
      IntVector words = fromArray(INTS, narrow, from);
      words.and(0xffff).add(offset - NARROW_BIAS).intoArray(wide, to);
      words.lanewise(ASHR, Short.SIZE).add(offset).intoArray(wide, to + PRIME_ROWS);
    }
  }

  /** Reads both halves of the panel at once, which keeps more lines on their way from memory. */
  private static void tileOne(int[] panel, int row, int[] x, int[] sums, int out) {
    IntVector a0 = IntVector.zero(INTS);
    IntVector b0 = IntVector.zero(INTS);
    int half = x.length / 2;
    int far = PRIME_ROWS * half / 2;
    for (int i = 0, at = INT_PAD + row; i < half; i += 2, at += PRIME_ROWS) {
      IntVector a = fromArray(INTS, panel, at);
      IntVector b = fromArray(INTS, panel, at + LANES);
      IntVector whole = broadcast(INTS, x[i]);
      IntVector upper = broadcast(INTS, x[i + 1]);
      a0 = a0.add(a.mul(whole).add(a.lanewise(ASHR, Short.SIZE).mul(upper)));
      b0 = b0.add(b.mul(whole).add(b.lanewise(ASHR, Short.SIZE).mul(upper)));
      a = fromArray(INTS, panel, at + far);
      b = fromArray(INTS, panel, at + far + LANES);
      whole = broadcast(INTS, x[i + half]);
      upper = broadcast(INTS, x[i + half + 1]);
      a0 = a0.add(a.mul(whole).add(a.lanewise(ASHR, Short.SIZE).mul(upper)));
      b0 = b0.add(b.mul(whole).add(b.lanewise(ASHR, Short.SIZE).mul(upper)));
    }
    a0.intoArray(sums, out);
    b0.intoArray(sums, out + LANES);
  }

  /**
   * Also reads a word of {@code next} at each {@code step} from {@code ahead}. The compiler loads
   * all factors first, so with a fourth vector the sums would spill from the 16 registers of AVX2.
   */
  private static int tileThree(
      int[] panel, int row, int[] x, int[] sums, int out, int[] next, int ahead, int step) {
    IntVector a0 = IntVector.zero(INTS);
    IntVector b0 = IntVector.zero(INTS);
    IntVector a1 = IntVector.zero(INTS);
    IntVector b1 = IntVector.zero(INTS);
    IntVector a2 = IntVector.zero(INTS);
    IntVector b2 = IntVector.zero(INTS);
    int touched = 0;
    for (int i = 0, at = INT_PAD + row; i < x.length; i += 2 * NARROW_TILE, at += PRIME_ROWS) {
      IntVector a = fromArray(INTS, panel, at);
      IntVector b = fromArray(INTS, panel, at + LANES);
      IntVector factor = broadcast(INTS, x[i]);
      a0 = a0.add(a.mul(factor));
      b0 = b0.add(b.mul(factor));
      factor = broadcast(INTS, x[i + 2]);
      a1 = a1.add(a.mul(factor));
      b1 = b1.add(b.mul(factor));
      factor = broadcast(INTS, x[i + 4]);
      a2 = a2.add(a.mul(factor));
      b2 = b2.add(b.mul(factor));
      touched += next[ahead];
      ahead += step;
      a = a.lanewise(ASHR, Short.SIZE);
      b = b.lanewise(ASHR, Short.SIZE);
      factor = broadcast(INTS, x[i + 1]);
      a0 = a0.add(a.mul(factor));
      b0 = b0.add(b.mul(factor));
      factor = broadcast(INTS, x[i + 3]);
      a1 = a1.add(a.mul(factor));
      b1 = b1.add(b.mul(factor));
      factor = broadcast(INTS, x[i + 5]);
      a2 = a2.add(a.mul(factor));
      b2 = b2.add(b.mul(factor));
    }
    a0.intoArray(sums, out);
    b0.intoArray(sums, out + LANES);
    a1.intoArray(sums, out + PRIME_ROWS);
    b1.intoArray(sums, out + PRIME_ROWS + LANES);
    a2.intoArray(sums, out + 2 * PRIME_ROWS);
    b2.intoArray(sums, out + 2 * PRIME_ROWS + LANES);
    return touched;
  }
}
