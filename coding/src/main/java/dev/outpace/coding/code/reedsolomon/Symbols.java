package dev.outpace.coding.code.reedsolomon;

import dev.outpace.coding.matrix.Matrix;
import java.util.Arrays;

/**
 * Some of the symbols that lie one after another in a matrix. Rows past its end read as zero.
 *
 * @param places for each chosen symbol, how many symbols come before it in the matrix
 * @param rows the rows in a symbol
 */
@SuppressWarnings("ArrayRecordComponent")
record Symbols(Matrix matrix, int[] places, int rows) {
  int count() {
    return places.length;
  }

  /** The symbols that lie so many places further on. */
  Symbols after(int skipped) {
    return new Symbols(matrix, Arrays.stream(places).map(place -> place + skipped).toArray(), rows);
  }

  int firstRow(int index) {
    return places[index] * rows;
  }
}
