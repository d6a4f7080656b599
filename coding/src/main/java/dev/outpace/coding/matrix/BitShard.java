package dev.outpace.coding.matrix;

import static dev.outpace.coding.matrix.Loops.LINE;
import static dev.outpace.coding.matrix.Loops.LONG_PAD;

/** A shard over GF(2), in column-major panels in which a column is one cache line. */
final class BitShard extends Shard {
  static final int PANEL_ROWS = 64 * LINE;

  private final Loops loops;
  private final long[][] panels;

  BitShard(Loops loops, int rows, int cols) {
    super(Arithmetic.BINARY, rows, cols);
    this.loops = loops;
    this.panels =
        new long[(rows - 1) / PANEL_ROWS + 1][Math.toIntExact(LONG_PAD + (long) LINE * cols)];
  }

  @Override
  public int panelRows() {
    return PANEL_ROWS;
  }

  @Override
  void store(int firstRow, Matrix strip) {
    for (int done = 0; done < strip.rows; ) {
      int row = firstRow + done;
      int height = Math.min(64 - row % 64, strip.rows - done);
      new BitTransposer((BitMatrix) strip, panels[row / PANEL_ROWS], LINE)
          .transpose(done, height, 64 * LONG_PAD + row % PANEL_ROWS);
      done += height;
    }
  }

  @Override
  Multiplication prepare(Matrix x) {
    return new BitMultiplication(panels, rows(), x.rows, BitMethod.choose(loops, (BitMatrix) x));
  }
}
