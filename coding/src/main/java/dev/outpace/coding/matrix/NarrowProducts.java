package dev.outpace.coding.matrix;

import static dev.outpace.coding.matrix.Loops.INT_PAD;
import static dev.outpace.coding.matrix.Loops.NARROW_BIAS;
import static dev.outpace.coding.matrix.Loops.NARROW_TILE;
import static dev.outpace.coding.matrix.Loops.PRIME_ROWS;
import static dev.outpace.coding.matrix.PrimeMatrix.lift;
import static dev.outpace.coding.matrix.PrimeMatrix.signed;

import java.util.Arrays;

/**
 * Multiplies narrow panels in ints, of which a register holds twice as many as of doubles. Ints
 * wrap modulo 2^32, so a product is exact whenever it fits one, whatever the sums on the way.
 *
 * <p>A word holds a row's entries a and b of two neighbouring columns, as v = 2^16 b + a + 2^15.
 * One shift gives b, and a need never be taken out, since
 *
 * <pre>
 * a x + b y  =  v x  +  b (y - 2^16 x)  -  2^15 x
 * </pre>
 *
 * The second factor and the last term depend on the vector alone, and are prepared once.
 */
final class NarrowProducts {
  /** A panel may have to be widened for a batch, and a longer one would take too much scratch. */
  static final int MOST_COLUMNS = 1 << 16;

  private final Loops loops;

  /** As {@link Loops#narrowTiles} takes them. */
  private final int[][] groups;

  /** For each vector, the sum of the terms 2^15 x, and that once for each row of a panel. */
  private final int[] excess;

  NarrowProducts(Loops loops, PrimeMatrix x) {
    this.loops = loops;
    this.groups = new int[(x.rows + NARROW_TILE - 1) / NARROW_TILE][];
    this.excess = new int[PRIME_ROWS * x.rows];
    for (int group = 0; group < groups.length; group++) {
      int first = NARROW_TILE * group;
      int stride = first + 1 == x.rows ? 2 : 2 * NARROW_TILE;
      groups[group] = new int[stride * lines(x.cols)];
      for (int user = first; user < Math.min(x.rows, first + NARROW_TILE); user++) {
        int sum = prepare(x, user, groups[group], 2 * (user - first), stride);
        Arrays.fill(excess, PRIME_ROWS * user, PRIME_ROWS * (user + 1), sum);
      }
    }
  }

  /** The narrow panel of a panel's worth of rows from {@code first}, whose entries have 16 bits. */
  static int[] pack(PrimeMatrix rows, int first) {
    int[] panel = new int[INT_PAD + PRIME_ROWS * lines(rows.cols)];
    for (int row = 0; row < PRIME_ROWS; row++) {
      packRow(rows.values(), (first + row) * rows.cols, rows.cols, panel, INT_PAD + row);
    }
    return panel;
  }

  private static void packRow(int[] values, int from, int cols, int[] panel, int to) {
    for (int line = 0; line < cols / 2; line++) {
      panel[to + PRIME_ROWS * line] =
          small(values[from + 2 * line])
              + (small(values[from + 2 * line + 1]) << Short.SIZE)
              + NARROW_BIAS;
    }
    if (cols % 2 == 1) {
      panel[to + PRIME_ROWS * (cols / 2)] = small(values[from + cols - 1]) + NARROW_BIAS;
    }
  }

  /** The same as {@code signed} for a small number, whose residue has bit 30 if it is negative. */
  private static int small(int residue) {
    return (short) (residue + (residue >> 30));
  }

  /** What {@link #multiply} needs for so many vectors. */
  static int[] scratch(int vectors) {
    return new int[PRIME_ROWS * (vectors + NARROW_TILE)];
  }

  /** Writes the products of {@code count} rows from {@code first} to columns of the result. */
  void multiply(
      int[] panel, int[] next, int first, int count, PrimeMatrix result, int firstCol, int[] sums) {
    loops.narrowTiles(panel, next, groups, sums);
    // With one index for both arrays, the loop becomes SIMD code.
    for (int i = 0; i < excess.length; i++) {
      sums[i] = lift(sums[i] - excess[i]);
    }
    int[] values = result.values();
    for (int user = 0; user < result.rows; user++) {
      System.arraycopy(
          sums, user * PRIME_ROWS + first, values, user * result.cols + firstCol, count);
    }
  }

  /** A narrow panel is padded with zeros to an even number of lines. */
  private static int lines(int cols) {
    return (cols + 3) / 4 * 2;
  }

  private static int prepare(PrimeMatrix x, int user, int[] factors, int at, int stride) {
    int sum = 0;
    for (int col = 0; col < x.cols; col += 2, at += stride) {
      int first = signed(x.get(user, col));
      int second = col + 1 < x.cols ? signed(x.get(user, col + 1)) : 0;
      factors[at] = first;
      factors[at + 1] = second - (first << Short.SIZE);
      sum += first;
    }
    return NARROW_BIAS * sum;
  }
}
