package dev.outpace.coding.matrix;

import static dev.outpace.coding.matrix.Loops.INT_PAD;
import static dev.outpace.coding.matrix.Loops.PRIME_ROWS;

/** A shard over GF(p), in column-major panels in which a column is one cache line. */
final class PrimeShard extends Shard {
  private final Loops loops;
  private final int[][] panels;

  PrimeShard(Loops loops, int rows, int cols) {
    super(Arithmetic.PRIME, rows, cols);
    this.loops = loops;
    this.panels =
        new int[(rows - 1) / PRIME_ROWS + 1][Math.toIntExact(INT_PAD + (long) PRIME_ROWS * cols)];
  }

  @Override
  public int panelRows() {
    return PRIME_ROWS;
  }

  @Override
  void store(int firstRow, Matrix strip) {
    for (int done = 0; done < strip.rows; ) {
      int row = firstRow + done;
      int height = Math.min(PRIME_ROWS - row % PRIME_ROWS, strip.rows - done);
      ((PrimeMatrix) strip)
          .transposeRows(
              done, height, panels[row / PRIME_ROWS], INT_PAD + row % PRIME_ROWS, PRIME_ROWS);
      done += height;
    }
  }

  @Override
  Multiplication prepare(Matrix x) {
    return new PrimeMultiplication(loops, panels, rows(), (PrimeMatrix) x);
  }
}
