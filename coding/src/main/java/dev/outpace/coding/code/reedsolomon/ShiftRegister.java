package dev.outpace.coding.code.reedsolomon;

import dev.outpace.coding.field.FiniteField;
import java.util.Arrays;

/** The Berlekamp-Massey iteration, which finds the shortest register that generates a sequence. */
final class ShiftRegister {
  private ShiftRegister() {}

  /** The register's taps, one more than its length. The first is 1, and the last may be 0. */
  static int[] shortest(FiniteField field, int[] sequence) {
    int[] current = {1};
    // The register before its last growth, and the reciprocal of the discrepancy that it had then.
    int[] previous = {1};
    int previousInverse = 1;
    int shift = 1;
    for (int step = 0; step < sequence.length; step++, shift++) {
      int discrepancy = field.productCoefficient(current, sequence, step);
      if (discrepancy == 0) {
        continue;
      }
      // The earlier register, shifted to this step, errs here alone: a multiple cancels the miss.
      int length = current.length - 1;
      boolean grows = 2 * length <= step;
      int[] next = grows ? Arrays.copyOf(current, step + 2 - length) : current;
      field.subtractMultiple(next, shift, previous, field.multiply(discrepancy, previousInverse));
      if (grows) {
        previous = current;
        previousInverse = field.inverse(discrepancy);
        shift = 0;
      }
      current = next;
    }
    return current;
  }
}
