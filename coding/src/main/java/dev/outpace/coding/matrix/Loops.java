package dev.outpace.coding.matrix;

/**
 * The inner loops of a {@link Kernel}. This is public only so that the SIMD package can implement
 * it. A line is the 64 bytes that one column takes in a panel.
 *
 * <p>Edge nodes turn off the Vector API's bounds checks, so every index must follow from the shapes
 * that {@link Shard} has checked, or from a mask. The tests run with the checks on.
 */
public interface Loops {
  /** Words in a line. */
  int LINE = 8;

  /**
   * Unused words before an array's first line. An array's data starts 16 bytes into the object, so
   * under -XX:ObjectAlignmentInBytes=64 this puts each line on a cache line.
   */
  int LONG_PAD = 6;

  int INT_PAD = 2 * LONG_PAD;

  /** Rows in a panel over GF(p). */
  int PRIME_ROWS = 2 * LINE;

  /** Words in a set of buckets that one byte chooses from. */
  int BYTE_SET = 256 * LINE;

  int WIDEST_TILE = 10;

  int TILE_SUMS = PRIME_ROWS * WIDEST_TILE;

  /** Vectors that one pass over a narrow panel serves. */
  int NARROW_TILE = 3;

  /** What a narrow panel adds to the first entry of each word, so that it is never negative. */
  int NARROW_BIAS = 1 << 15;

  String name();

  /** Writes the sum of the panel's lines at these offsets to the first line of {@code lines}. */
  void sumLines(long[] panel, int[] offsets, long[] lines);

  /** Adds line c to the bucket named by {@code bits} bits of pattern c, from bit {@code shift}. */
  void scatter(long[] panel, long[] patterns, int shift, int bits, long[] buckets);

  /**
   * Adds line c to one bucket in each of four consecutive sets of 256, as named by the four bytes
   * of pattern c from bit {@code shift}.
   */
  void scatterFourWays(long[] panel, long[] patterns, int shift, long[] buckets);

  /**
   * Of the buckets from {@code first}, adds the second {@code half} words to the first, and writes
   * the sum of the second half's lines to the line at {@code at}.
   */
  void fold(long[] buckets, int first, int half, long[] lines, int at);

  /** How many vectors the next {@link #tile} should take, when {@code wanted} remain. */
  int tileWidth(int wanted);

  /**
   * Multiplies a panel's columns from {@code from} up to {@code to} by {@code width} vectors.
   *
   * @param next an array as long as the panel, whose start is worth fetching from memory meanwhile
   * @param x the vectors' entries, column after column; a column takes {@link #WIDEST_TILE} places
   *     unless the width is 1
   * @param cached whether these columns have just been read
   * @param sums receives {@link #PRIME_ROWS} sums for each vector; it has {@link #TILE_SUMS} places
   *     and a spare one
   */
  void tile(
      int[] panel,
      int[] next,
      int from,
      int to,
      double[] x,
      int width,
      boolean cached,
      double[] sums);

  /**
   * Multiplies a narrow panel by vectors, modulo 2^32.
   *
   * @param next an array as long as the panel, which is worth fetching from memory meanwhile
   * @param groups each of {@link #NARROW_TILE} vectors, but the last may be of one: for each line
   *     and each vector, the factor of a word and that of its upper half
   * @param sums receives {@link #PRIME_ROWS} sums for each vector; it has a spare place after them
   */
  void narrowTiles(int[] panel, int[] next, int[][] groups, int[] sums);

  /** Writes each line of a narrow panel as two lines of its entries plus {@code offset}. */
  void widen(int[] narrow, int offset, int[] wide);
}
