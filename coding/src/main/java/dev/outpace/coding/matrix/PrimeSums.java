package dev.outpace.coding.matrix;

import static dev.outpace.coding.matrix.PrimeMatrix.MODULUS;
import static dev.outpace.coding.matrix.PrimeMatrix.lift;

/**
 * Adds runs of residues. The JIT compiler vectorises a loop only if both arrays have the same
 * index, so long runs are faster when copied through scratch arrays.
 */
final class PrimeSums {
  private static final int SHORT_RUN = 256;
  private static final int CHUNK = 2048;
  private static final ThreadLocal<int[][]> SCRATCH =
      ThreadLocal.withInitial(() -> new int[2][CHUNK]);

  private PrimeSums() {}

  static void add(int[] source, int from, int[] target, int to, int count, boolean negate) {
    // A term less p, or its negative, is (term ^ flip) + shift.
    int flip = negate ? -1 : 0;
    int shift = negate ? 1 : -MODULUS;
    if (from == 0 && to == 0) {
      addAligned(source, target, count, flip, shift);
      return;
    }
    if (count < SHORT_RUN) {
      for (int i = 0; i < count; i++) {
        target[to + i] = lift(target[to + i] + (source[from + i] ^ flip) + shift);
      }
      return;
    }
    int[][] scratch = SCRATCH.get();
    for (int done = 0; done < count; done += CHUNK) {
      int length = Math.min(CHUNK, count - done);
      System.arraycopy(source, from + done, scratch[0], 0, length);
      System.arraycopy(target, to + done, scratch[1], 0, length);
      addAligned(scratch[0], scratch[1], length, flip, shift);
      System.arraycopy(scratch[1], 0, target, to + done, length);
    }
  }

  private static void addAligned(int[] terms, int[] sums, int length, int flip, int shift) {
    for (int i = 0; i < length; i++) {
      sums[i] = lift(sums[i] + (terms[i] ^ flip) + shift);
    }
  }
}
