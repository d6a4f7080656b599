package dev.outpace.coding.matrix;

import static dev.outpace.coding.matrix.Loops.LINE;
import static dev.outpace.coding.matrix.Loops.LONG_PAD;

import java.util.Arrays;

/** A way to multiply a GF(2) panel by one batch. The best one depends on the batch's width. */
interface BitMethod {
  int MOST_BUCKET_BITS = 10;
  int WORK_WORDS = LONG_PAD + (LINE << MOST_BUCKET_BITS);

  /** Writes each user's products to that user's line; {@code work} holds anything. */
  void multiply(long[] panel, long[] work, long[] lines);

  static BitMethod choose(Loops loops, BitMatrix x) {
    return x.rows == 1 ? selecting(loops, x) : bucketing(loops, x);
  }

  /** A lone user's product is the sum of the columns that x selects; no other is read. */
  private static BitMethod selecting(Loops loops, BitMatrix x) {
    long[] words = x.words();
    int count = 0;
    for (long word : words) {
      count += Long.bitCount(word);
    }
    int[] offsets = new int[count];
    int next = 0;
    for (int i = 0; i < words.length; i++) {
      for (long rest = words[i]; rest != 0; rest &= rest - 1) {
        offsets[next++] = LONG_PAD + LINE * (64 * i + Long.numberOfTrailingZeros(rest));
      }
    }
    return (panel, work, lines) -> loops.sumLines(panel, offsets, lines);
  }

  /**
   * Adds each column to the bucket that a group of users' bits name. A user's product is the sum of
   * the buckets that have its bit, so a column costs one addition for the whole group.
   */
  private static BitMethod bucketing(Loops loops, BitMatrix x) {
    long[][] patterns = new long[(x.rows + 63) / 64][];
    for (int band = 0; band < patterns.length; band++) {
      patterns[band] = new long[x.cols];
      new BitTransposer(x, patterns[band], 1)
          .transpose(64 * band, Math.min(64, x.rows - 64 * band), 0);
    }
    // Folding costs two additions a bucket, so short rows get fewer buckets.
    int widest = Math.max(1, Math.min(MOST_BUCKET_BITS, 28 - Integer.numberOfLeadingZeros(x.cols)));
    return (panel, work, lines) -> {
      for (int user = 0; user < x.rows; ) {
        int left = Math.min(64 - user % 64, x.rows - user);
        int bits = left / ((left + widest - 1) / widest);
        Arrays.fill(work, LONG_PAD, LONG_PAD + (LINE << bits), 0);
        loops.scatter(panel, patterns[user / 64], user % 64, bits, work);
        for (int bit = bits - 1; bit >= 0; bit--) {
          loops.fold(work, LINE << bit, lines, LONG_PAD + LINE * (user + bit));
        }
        user += bits;
      }
    };
  }
}
