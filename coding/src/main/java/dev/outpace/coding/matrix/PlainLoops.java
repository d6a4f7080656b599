package dev.outpace.coding.matrix;

import java.util.Arrays;

/** The inner loops in plain Java. */
final class PlainLoops implements Loops {
  @Override
  public String name() {
    return "plain";
  }

  @Override
  public void sumLines(long[] panel, int[] offsets, long[] lines) {
    Arrays.fill(lines, LONG_PAD, LONG_PAD + LINE, 0);
    for (int offset : offsets) {
      addLine(panel, offset, lines, LONG_PAD);
    }
  }

  @Override
  public void scatter(long[] panel, long[] patterns, int shift, int bits, long[] buckets) {
    int mask = (1 << bits) - 1;
    for (int col = 0; col < patterns.length; col++) {
      int bucket = (int) (patterns[col] >>> shift) & mask;
      addLine(panel, LONG_PAD + LINE * col, buckets, LONG_PAD + LINE * bucket);
    }
  }

  @Override
  public void scatterFourWays(long[] panel, long[] patterns, int shift, long[] buckets) {
    for (int col = 0; col < patterns.length; col++) {
      for (int way = 0; way < 4; way++) {
        int bucket = (int) (patterns[col] >>> (shift + 8 * way)) & 0xff;
        addLine(panel, LONG_PAD + LINE * col, buckets, LONG_PAD + way * BYTE_SET + LINE * bucket);
      }
    }
  }

  @Override
  public void fold(long[] buckets, int first, int half, long[] lines, int at) {
    Arrays.fill(lines, at, at + LINE, 0);
    for (int lower = first; lower < first + half; lower += LINE) {
      addLine(buckets, lower + half, buckets, lower);
      addLine(buckets, lower + half, lines, at);
    }
  }

  @Override
  public int tileWidth(int wanted) {
    return 1;
  }

  @Override
  public void tile(
      int[] panel,
      int[] next,
      int from,
      int to,
      double[] x,
      int width,
      boolean cached,
      double[] sums) {
    for (int row = 0; row < PRIME_ROWS; row += 4) {
      long first = 0;
      long second = 0;
      long third = 0;
      long fourth = 0;
      for (int col = from; col < to; col++) {
        long factor = (long) x[col];
        int at = INT_PAD + PRIME_ROWS * col + row;
        first += factor * panel[at];
        second += factor * panel[at + 1];
        third += factor * panel[at + 2];
        fourth += factor * panel[at + 3];
      }
      sums[row] = (double) first;
      sums[row + 1] = (double) second;
      sums[row + 2] = (double) third;
      sums[row + 3] = (double) fourth;
    }
  }

  @Override
  public void narrowTiles(int[] panel, int[] next, int[][] groups, int[] sums) {
    int lines = (panel.length - INT_PAD) / PRIME_ROWS;
    for (int group = 0; group < groups.length; group++) {
      int stride = groups[group].length / lines;
      for (int vector = 0; 2 * vector < stride; vector++) {
        int out = PRIME_ROWS * (NARROW_TILE * group + vector);
        narrowTile(panel, groups[group], 2 * vector, stride, sums, out);
      }
    }
  }

  private static void narrowTile(
      int[] panel, int[] factors, int from, int stride, int[] sums, int out) {
    for (int row = 0; row < PRIME_ROWS; row += 2) {
      int first = 0;
      int second = 0;
      for (int i = from, at = INT_PAD + row; i < factors.length; i += stride, at += PRIME_ROWS) {
        first += panel[at] * factors[i] + (panel[at] >> Short.SIZE) * factors[i + 1];
        second += panel[at + 1] * factors[i] + (panel[at + 1] >> Short.SIZE) * factors[i + 1];
      }
      sums[out + row] = first;
      sums[out + row + 1] = second;
    }
  }

  @Override
  public void widen(int[] narrow, int offset, int[] wide) {
    for (int from = INT_PAD; from < narrow.length; from++) {
      int to = 2 * from - INT_PAD - (from - INT_PAD) % PRIME_ROWS;
      wide[to] = (narrow[from] & 0xffff) - NARROW_BIAS + offset;
      wide[to + PRIME_ROWS] = (narrow[from] >> Short.SIZE) + offset;
    }
  }

  private static void addLine(long[] source, int from, long[] target, int to) {
    for (int i = 0; i < LINE; i++) {
      target[to + i] ^= source[from + i];
    }
  }
}
