package dev.outpace.coding.numbers;

import dev.outpace.coding.matrix.BitMatrix;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;

/** Moves numbers into and out of one row of a matrix. */
final class RowEntries {
  private static final long ONE = Double.doubleToRawLongBits(1);

  /** Doubles near this are 1 apart, so a whole number added to it shows in the low bits. */
  private static final double SHIFT = 0x1.8p52;

  private RowEntries() {}

  /** Returns whether every value was 0 or 1; if not, the row holds nothing of use. */
  static boolean putBits(double[] values, Matrix into, int row) {
    BitMatrix matrix = (BitMatrix) into;
    long stray = 0;
    for (int word = 0; word < matrix.stride(); word++) {
      long bits = 0;
      for (int i = Math.min(values.length, 64 * word + 64) - 1; i >= 64 * word; i--) {
        // No branch depends on the value, and adding zero turns -0 into 0.
        long raw = Double.doubleToRawLongBits(values[i] + 0.0);
        long bit = (raw >>> 61) & 1;
        stray |= raw ^ (-bit & ONE);
        bits = (bits << 1) | bit;
      }
      matrix.words()[row * matrix.stride() + word] = bits;
    }
    return stray == 0;
  }

  /** For whole numbers of magnitude below p. */
  static void putWholes(double[] values, Matrix into, int row) {
    int[] residues = ((PrimeMatrix) into).values();
    int start = row * values.length;
    for (int i = 0; i < values.length; i++) {
      int whole = (int) Double.doubleToRawLongBits(values[i] + SHIFT);
      // The shift gives all ones for a negative number, which so has p added.
      residues[start + i] = whole + ((whole >> 31) & PrimeMatrix.MODULUS);
    }
  }

  /** The first row of a matrix over GF(2). */
  static void bits(Matrix matrix, int row, double[] values) {
    long[] words = ((BitMatrix) matrix).words();
    int start = row * ((BitMatrix) matrix).stride();
    for (int i = 0; i < values.length; i++) {
      values[i] = Double.longBitsToDouble(-((words[start + (i >>> 6)] >>> i) & 1) & ONE);
    }
  }
}
