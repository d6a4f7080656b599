package dev.outpace.coding.matrix;

import static dev.outpace.coding.matrix.Loops.LINE;
import static dev.outpace.coding.matrix.Loops.LONG_PAD;

/** A way to multiply a GF(2) panel by one batch. The best one depends on the batch's width. */
interface BitMethod {
  /** Writes each user's products to that user's line; {@code work} holds anything. */
  void multiply(long[] panel, long[] work, long[] lines);

  static BitMethod choose(Loops loops, BitMatrix x) {
    return x.rows == 1 ? selecting(loops, x) : new BucketMethod(loops, x);
  }

  /**
   * A lone user's product is the sum of the columns that x selects. They are read out of order, or
   * the processor would prefetch the others too.
   */
  private static BitMethod selecting(Loops loops, BitMatrix x) {
    long[] words = x.words();
    int count = 0;
    for (long word : words) {
      count += Long.bitCount(word);
    }
    int[] offsets = new int[count];
    int step = scatteringStep(count);
    int next = 0;
    for (int i = 0; i < words.length; i++) {
      for (long rest = words[i]; rest != 0; rest &= rest - 1) {
        offsets[next] = LONG_PAD + LINE * (64 * i + Long.numberOfTrailingZeros(rest));
        next += next < count - step ? step : step - count;
      }
    }
    return (panel, work, lines) -> loops.sumLines(panel, offsets, lines);
  }

  /** Near the golden section of the count, and coprime to it so that every place is visited. */
  private static int scatteringStep(int count) {
    int step = (int) (0.382 * count) + 1;
    while (gcd(count, step) != 1) {
      step++;
    }
    return step;
  }

  private static int gcd(int a, int b) {
    return b == 0 ? a : gcd(b, a % b);
  }
}
