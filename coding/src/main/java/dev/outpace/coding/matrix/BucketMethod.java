package dev.outpace.coding.matrix;

import static dev.outpace.coding.matrix.Loops.BYTE_SET;
import static dev.outpace.coding.matrix.Loops.LINE;
import static dev.outpace.coding.matrix.Loops.LONG_PAD;

import java.util.Arrays;

/**
 * Adds each column of a panel to the bucket that a group of users' bits name. A user's product is
 * the sum of the buckets that have its bit, so a column costs one addition for the whole group.
 * This is the method of the Four Russians transposed; it reads the panel in order.
 */
final class BucketMethod implements BitMethod {
  private static final int MOST_BITS = 10;
  static final int WORK_WORDS = LONG_PAD + (LINE << MOST_BITS);

  private final Loops loops;
  private final int users;
  private final int groupLimit;

  /** For each band of 64 users, their bits in each column. */
  private final long[][] patterns;

  BucketMethod(Loops loops, BitMatrix x) {
    this.loops = loops;
    this.users = x.rows;
    // Folding costs two additions a bucket, so short rows get fewer buckets.
    this.groupLimit = Math.max(1, Math.min(MOST_BITS, 28 - Integer.numberOfLeadingZeros(x.cols)));
    this.patterns = BitColumns.of(x);
  }

  @Override
  public void multiply(long[] panel, long[] buckets, long[] lines) {
    int user = 0;
    for (; groupLimit >= 8 && users - user > 2 * groupLimit; user += 32) {
      Arrays.fill(buckets, 0);
      loops.scatterFourWays(panel, patterns[user / 64], user % 64, buckets);
      for (int way = 0; way < 4; way++) {
        int first = user + 8 * way;
        fold(buckets, LONG_PAD + way * BYTE_SET, Math.min(8, users - first), lines, first);
      }
    }
    while (user < users) {
      int left = Math.min(64 - user % 64, users - user);
      int bits = left / ((left + groupLimit - 1) / groupLimit);
      Arrays.fill(buckets, LONG_PAD, LONG_PAD + (LINE << bits), 0);
      loops.scatter(panel, patterns[user / 64], user % 64, bits, buckets);
      fold(buckets, LONG_PAD, bits, lines, user);
      user += bits;
    }
  }

  private void fold(long[] buckets, int first, int bits, long[] lines, int firstUser) {
    for (int bit = bits - 1; bit >= 0; bit--) {
      loops.fold(buckets, first, LINE << bit, lines, LONG_PAD + LINE * (firstUser + bit));
    }
  }
}
