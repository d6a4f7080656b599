package dev.outpace.coding.matrix;

import java.util.Arrays;

/** Products of row-major matrices over GF(2), in plain Java. */
final class BitProducts {
  /** Words of the result that one pass holds in registers. */
  private static final int STRIP = 4;

  /** Rows of the right operand that one set of tables covers; the set fits the first cache. */
  private static final int DEPTH = 32;

  private BitProducts() {}

  /** The method of the Four Russians: look up sums of several rows of the right operand. */
  static BitMatrix times(BitMatrix left, BitMatrix right) {
    BitMatrix result = new BitMatrix(left.rows, right.cols);
    int bits = left.rows < 256 ? 4 : 8;
    long[] tables = new long[(DEPTH / bits * STRIP) << bits];
    long[] sums = new long[Math.multiplyExact(left.rows, STRIP)];
    // The left operand is read once for each strip, and in this order.
    int[][] selectors = selectors(left);
    for (int word = 0; word < right.stride(); word += STRIP) {
      int width = Math.min(STRIP, right.stride() - word);
      Arrays.fill(sums, 0);
      for (int group = 0; group < selectors.length; group++) {
        tabulate(right, group * DEPTH, word, width, bits, tables);
        lookUp(selectors[group], bits, tables, sums);
      }
      for (int row = 0; row < left.rows; row++) {
        System.arraycopy(sums, row * STRIP, result.words(), row * result.stride() + word, width);
      }
    }
    return result;
  }

  static BitMatrix timesTransposed(BitMatrix left, BitMatrix right) {
    BitMatrix result = new BitMatrix(left.rows, right.rows);
    for (int j = 0; j < right.rows; j += 4) {
      long valid = Bits.mask(Math.min(4, right.rows - j));
      for (int i = 0; i < left.rows; i++) {
        result.words()[i * result.stride() + (j >>> 6)] |=
            (fourDots(left, i, right, j) & valid) << j;
      }
    }
    return result;
  }

  private static int[][] selectors(BitMatrix left) {
    int[][] selectors = new int[(left.cols + DEPTH - 1) / DEPTH][left.rows];
    for (int row = 0; row < left.rows; row++) {
      for (int group = 0; group < selectors.length; group++) {
        long word = left.words()[row * left.stride() + (group >>> 1)];
        selectors[group][row] = (int) (word >>> (DEPTH * (group & 1)));
      }
    }
    return selectors;
  }

  /** Entries for rows past the last stay stale, as no selector has their bits set. */
  private static void tabulate(
      BitMatrix right, int firstRow, int word, int width, int bits, long[] tables) {
    long[] words = right.words();
    for (int row = 0; row < Math.min(DEPTH, right.rows - firstRow); row++) {
      int at = (firstRow + row) * right.stride() + word;
      long first = words[at];
      long second = width > 1 ? words[at + 1] : 0;
      long third = width > 2 ? words[at + 2] : 0;
      long fourth = width > 3 ? words[at + 3] : 0;
      int table = (row / bits * STRIP) << bits;
      int filled = STRIP << (row % bits);
      for (int i = table; i < table + filled; i += STRIP) {
        tables[i + filled] = tables[i] ^ first;
        tables[i + filled + 1] = tables[i + 1] ^ second;
        tables[i + filled + 2] = tables[i + 2] ^ third;
        tables[i + filled + 3] = tables[i + 3] ^ fourth;
      }
    }
  }

  private static void lookUp(int[] selectors, int bits, long[] tables, long[] sums) {
    int size = STRIP << bits;
    int mask = (1 << bits) - 1;
    // Four tables a pass: all of them at eight bits each, half of them at four.
    for (int shift = 0; shift < DEPTH; shift += 4 * bits) {
      int table = shift / bits * size;
      for (int row = 0; row < selectors.length; row++) {
        int selector = selectors[row] >>> shift;
        int a = table + STRIP * (selector & mask);
        int b = table + size + STRIP * ((selector >>> bits) & mask);
        int c = table + 2 * size + STRIP * ((selector >>> (2 * bits)) & mask);
        int d = table + 3 * size + STRIP * ((selector >>> (3 * bits)) & mask);
        int at = row * STRIP;
        sums[at] ^= tables[a] ^ tables[b] ^ tables[c] ^ tables[d];
        sums[at + 1] ^= tables[a + 1] ^ tables[b + 1] ^ tables[c + 1] ^ tables[d + 1];
        sums[at + 2] ^= tables[a + 2] ^ tables[b + 2] ^ tables[c + 2] ^ tables[d + 2];
        sums[at + 3] ^= tables[a + 3] ^ tables[b + 3] ^ tables[c + 3] ^ tables[d + 3];
      }
    }
  }

  /** Bit n is row i times row j + n; the last row stands in for any beyond it. */
  private static int fourDots(BitMatrix left, int i, BitMatrix right, int j) {
    long[] x = left.words();
    long[] y = right.words();
    int stride = left.stride();
    int at = i * stride;
    int last = right.rows - 1;
    int a = j * stride;
    int b = Math.min(j + 1, last) * stride;
    int c = Math.min(j + 2, last) * stride;
    int d = Math.min(j + 3, last) * stride;
    long first = 0;
    long second = 0;
    long third = 0;
    long fourth = 0;
    for (int w = 0; w < stride; w++) {
      long word = x[at + w];
      first ^= word & y[a + w];
      second ^= word & y[b + w];
      third ^= word & y[c + w];
      fourth ^= word & y[d + w];
    }
    return parity(first) | (parity(second) << 1) | (parity(third) << 2) | (parity(fourth) << 3);
  }

  private static int parity(long word) {
    return Long.bitCount(word) & 1;
  }
}
