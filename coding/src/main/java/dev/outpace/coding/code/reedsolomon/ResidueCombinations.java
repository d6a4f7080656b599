package dev.outpace.coding.code.reedsolomon;

import dev.outpace.coding.field.PrimeField;
import dev.outpace.coding.matrix.PrimeMatrix;
import java.util.Arrays;

/**
 * A few linear combinations of symbols over GF(p), read where they lie. A general matrix product
 * first converts its operand, which only many combinations repay.
 */
final class ResidueCombinations {
  /** The residues of each symbol that all combinations use while they are in the cache. */
  private static final int STRETCH = 1024;

  /** Four products of residues fit in 64 unsigned bits. */
  private static final int TERMS = 4;

  private ResidueCombinations() {}

  /** Weighs the slower multiplications here against converting each input and output there. */
  static boolean pay(int combinations, int symbols) {
    return (long) combinations * symbols < 2L * symbols + 8L * combinations;
  }

  /** Sets wanted symbol e to the sum over i of {@code factors(e, i)} times known symbol i. */
  static void apply(PrimeMatrix factors, Symbols known, Symbols wanted) {
    int[] source = ((PrimeMatrix) known.matrix()).values();
    int[] target = ((PrimeMatrix) wanted.matrix()).values();
    int cols = known.matrix().cols();
    int length = known.rows() * cols;
    long[] sums = new long[Math.min(STRETCH, length)];
    long[] scales = new long[TERMS];
    int[] starts = new int[TERMS];
    // Where the source ends inside a symbol, a stretch ends too; so it is all there or all zero.
    int ragged = source.length % length;
    for (int left = 0, count; left < length; left += count) {
      count = Math.min(STRETCH, (left < ragged ? ragged : length) - left);
      for (int e = 0; e < wanted.count(); e++) {
        Arrays.fill(sums, 0);
        int terms = 0;
        for (int i = 0; i < known.count(); i++) {
          long start = (long) known.firstRow(i) * cols + left;
          if (start < source.length) {
            starts[terms] = (int) start;
            scales[terms++] = factors.get(e, i);
          }
          if (terms == TERMS || (terms > 0 && i == known.count() - 1)) {
            Arrays.fill(starts, terms, TERMS, starts[0]);
            Arrays.fill(scales, terms, TERMS, 0);
            addTerms(source, starts, scales, sums, count);
            terms = 0;
          }
        }
        reduce(sums, target, wanted.firstRow(e) * cols + left, count);
      }
    }
  }

  private static void addTerms(int[] source, int[] starts, long[] scales, long[] sums, int count) {
    int first = starts[0];
    int second = starts[1];
    int third = starts[2];
    int fourth = starts[3];
    long a = scales[0];
    long b = scales[1];
    long c = scales[2];
    long d = scales[3];
    for (int j = 0; j < count; j++) {
      long sum =
          a * source[first + j]
              + b * source[second + j]
              + c * source[third + j]
              + d * source[fourth + j];
      sums[j] += (sum & PrimeMatrix.MODULUS) + (sum >>> 31);
    }
  }

  private static void reduce(long[] sums, int[] target, int at, int count) {
    for (int j = 0; j < count; j++) {
      target[at + j] = PrimeField.reduce(sums[j]);
    }
  }
}
