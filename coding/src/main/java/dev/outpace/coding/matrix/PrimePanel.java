package dev.outpace.coding.matrix;

import static dev.outpace.coding.matrix.Loops.INT_PAD;
import static dev.outpace.coding.matrix.Loops.PRIME_ROWS;

import org.jspecify.annotations.Nullable;

/**
 * {@link Loops#PRIME_ROWS} rows of a shard over GF(p), column after column. A wide panel has a
 * residue in each word. A narrow one has two small entries in each: see {@link NarrowProducts}.
 *
 * @param norms the largest among the rows of a narrow panel; null for a wide one
 */
@SuppressWarnings("ArrayRecordComponent")
record PrimePanel(int[] lines, @Nullable RowNorms norms) {
  /** The panel of the rows from {@code first}. It is narrow if their entries allow. */
  static PrimePanel of(PrimeMatrix rows, int first) {
    RowNorms norms = RowNorms.ZERO;
    for (int row = 0; row < PRIME_ROWS && norms.entriesFitAShort(); row++) {
      norms = norms.with(rows, first + row);
    }
    if (norms.entriesFitAShort() && rows.cols <= NarrowProducts.MOST_COLUMNS) {
      return new PrimePanel(NarrowProducts.pack(rows, first), norms);
    }
    int[] lines = new int[Math.toIntExact(INT_PAD + (long) PRIME_ROWS * rows.cols)];
    rows.transposeRows(first, PRIME_ROWS, lines, INT_PAD, PRIME_ROWS);
    return new PrimePanel(lines, null);
  }
}
