package dev.outpace.coding.matrix;

import java.util.Arrays;

/**
 * Turns bands of up to 64 rows into columns, one block of 64 x 64 bits at a time. A block that is
 * short or narrow needs only a smaller square's worth of swaps.
 */
final class BitTransposer {
  /** Mask n selects the lower 2^n bits of every 2^(n+1). */
  static final long[] MASKS = {
    0x5555555555555555L, 0x3333333333333333L, 0x0f0f0f0f0f0f0f0fL,
    0x00ff00ff00ff00ffL, 0x0000ffff0000ffffL, 0x00000000ffffffffL
  };

  private final BitMatrix source;
  private final long[] target;
  private final int targetStride;
  private final long[] block = new long[64];

  /** The target is zero where it will be written, and has a row for each column of the source. */
  BitTransposer(BitMatrix source, long[] target, int targetStride) {
    this.source = source;
    this.target = target;
    this.targetStride = targetStride;
  }

  /**
   * Writes {@code height} rows from {@code firstRow} to the bits from {@code firstBit} of each row
   * of the target. Those bits lie within one word.
   */
  void transpose(int firstRow, int height, int firstBit) {
    for (int word = 0; word < source.stride(); word++) {
      int width = Math.min(64, source.cols - 64 * word);
      int levels = 32 - Integer.numberOfLeadingZeros(Math.min(width, height) - 1);
      gather(firstRow * source.stride() + word, height, 1 << levels);
      for (int level = 0; level < levels; level++) {
        swap(1 << levels, 1 << level, MASKS[level]);
      }
      int at = 64 * word * targetStride + (firstBit >>> 6);
      spread(at, width, 1 << levels, Bits.mask(height), firstBit & 63);
    }
  }

  /** Lays the block's squares of the given side next to each other. */
  private void gather(int at, int height, int side) {
    long[] words = source.words();
    int stride = source.stride();
    Arrays.fill(block, 0, side, 0);
    for (int row = 0; row < height; row++) {
      block[row & (side - 1)] |= words[at + row * stride] << (row & -side);
    }
  }

  private void swap(int side, int distance, long mask) {
    for (int pair = 0; pair < side / 2; pair++) {
      int upper = (pair + (pair & -distance)) & 63;
      int lower = (upper + distance) & 63;
      long difference = ((block[upper] >>> distance) ^ block[lower]) & mask;
      block[upper] ^= difference << distance;
      block[lower] ^= difference;
    }
  }

  private void spread(int at, int width, int side, long mask, int shift) {
    for (int col = 0; col < width; col++) {
      long column = (block[col & (side - 1)] >>> (col & -side)) & mask;
      target[at + col * targetStride] |= column << shift;
    }
  }
}
