package dev.outpace.coding.matrix;

import static dev.outpace.coding.matrix.Loops.INT_PAD;
import static dev.outpace.coding.matrix.Loops.NARROW_BIAS;
import static dev.outpace.coding.matrix.Loops.PRIME_ROWS;
import static dev.outpace.coding.matrix.PrimeMatrix.lift;
import static dev.outpace.coding.matrix.PrimeMatrix.signed;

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
  private final int[][] factors;

  /** For each vector, the sum of the terms 2^15 x. */
  private final int[] excess;

  NarrowProducts(Loops loops, PrimeMatrix x) {
    this.loops = loops;
    this.factors = new int[x.rows][2 * lines(x.cols)];
    this.excess = new int[x.rows];
    for (int user = 0; user < x.rows; user++) {
      excess[user] = prepare(x, user, factors[user]);
    }
  }

  /** The narrow form of a wide panel whose entries have 16 bits. */
  static int[] pack(int[] wide, int cols) {
    int[] narrow = new int[INT_PAD + PRIME_ROWS * lines(cols)];
    for (int col = 0; col < cols; col += 2) {
      int from = INT_PAD + PRIME_ROWS * col;
      int to = INT_PAD + PRIME_ROWS * col / 2;
      for (int row = 0; row < PRIME_ROWS; row++) {
        int second = col + 1 < cols ? signed(wide[from + PRIME_ROWS + row]) : 0;
        narrow[to + row] = (second << Short.SIZE) + signed(wide[from + row]) + NARROW_BIAS;
      }
    }
    return narrow;
  }

  /** Writes the products of {@code count} rows from {@code first} to columns of the result. */
  void multiply(
      int[] panel, int[] next, int first, int count, PrimeMatrix result, int firstCol, int[] sums) {
    loops.narrowTiles(panel, next, factors, sums);
    int[] values = result.values();
    for (int user = 0; user < factors.length; user++) {
      int at = user * result.cols + firstCol;
      for (int row = 0; row < count; row++) {
        values[at + row] = lift(sums[user * PRIME_ROWS + first + row] - excess[user]);
      }
    }
  }

  /** A narrow panel is padded with zeros to an even number of lines. */
  private static int lines(int cols) {
    return (cols + 3) / 4 * 2;
  }

  private static int prepare(PrimeMatrix x, int user, int[] factors) {
    int sum = 0;
    for (int col = 0; col < x.cols; col += 2) {
      int first = signed(x.get(user, col));
      int second = col + 1 < x.cols ? signed(x.get(user, col + 1)) : 0;
      factors[col] = first;
      factors[col + 1] = second - (first << Short.SIZE);
      sum += first;
    }
    return NARROW_BIAS * sum;
  }
}
