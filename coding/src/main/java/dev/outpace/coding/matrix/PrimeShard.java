package dev.outpace.coding.matrix;

import static dev.outpace.coding.matrix.Loops.PRIME_ROWS;

import org.jspecify.annotations.Nullable;

/** A shard over GF(p), in column-major panels. */
final class PrimeShard extends Shard {
  private final Loops loops;
  private final @Nullable Rehearsal rehearsal;
  private final PrimePanel[] panels;

  /** The rows so far of a panel that does not lie within one strip. */
  private @Nullable PrimeMatrix open;

  PrimeShard(Loops loops, @Nullable Rehearsal rehearsal, int rows, int cols) {
    super(Arithmetic.PRIME, rows, cols);
    this.loops = loops;
    this.rehearsal = rehearsal;
    this.panels = new PrimePanel[(rows - 1) / PRIME_ROWS + 1];
  }

  @Override
  public int panelRows() {
    return PRIME_ROWS;
  }

  @Override
  void store(int firstRow, Matrix strip) {
    for (int done = 0, height; done < strip.rows; done += height) {
      int row = firstRow + done;
      height = Math.min(PRIME_ROWS - row % PRIME_ROWS, strip.rows - done);
      if (height == PRIME_ROWS) {
        close(row / PRIME_ROWS, (PrimeMatrix) strip, done);
        continue;
      }
      PrimeMatrix gathered = open == null ? new PrimeMatrix(PRIME_ROWS, cols()) : open;
      gathered.copyRows(row % PRIME_ROWS, strip, done, height);
      open = gathered;
      if ((row + height) % PRIME_ROWS == 0 || row + height == rows()) {
        close(row / PRIME_ROWS, gathered, 0);
        open = null;
      }
    }
  }

  private void close(int panel, PrimeMatrix source, int first) {
    panels[panel] = PrimePanel.of(source, first);
    if (rehearsal != null) {
      rehearsal.prepareFor(panels[panel]);
    }
  }

  @Override
  Multiplication prepare(Matrix x) {
    return new PrimeMultiplication(loops, panels, rows(), (PrimeMatrix) x);
  }
}
