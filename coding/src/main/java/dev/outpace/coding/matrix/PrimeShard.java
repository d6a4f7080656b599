package dev.outpace.coding.matrix;

import static dev.outpace.coding.matrix.Loops.INT_PAD;
import static dev.outpace.coding.matrix.Loops.PRIME_ROWS;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A shard over GF(p), in column-major panels. A panel is made narrow if its entries allow. */
final class PrimeShard extends Shard {
  private static final int[] NONE = {};

  private final Loops loops;
  private final PrimePanel[] panels;
  private final @Nullable Rehearsal rehearsal;

  /** The panel that is being filled, in the wide form. */
  private int[] open = NONE;

  private RowNorms norms = RowNorms.ZERO;

  PrimeShard(Loops loops, int rows, int cols) {
    super(Arithmetic.PRIME, rows, cols);
    this.loops = loops;
    this.panels = new PrimePanel[(rows - 1) / PRIME_ROWS + 1];
    this.rehearsal = (long) rows * cols < Rehearsal.LEAST_ENTRIES ? null : new Rehearsal(loops);
  }

  @Override
  public int panelRows() {
    return PRIME_ROWS;
  }

  @Override
  void store(int firstRow, Matrix strip) {
    PrimeMatrix residues = (PrimeMatrix) strip;
    for (int done = 0; done < strip.rows; ) {
      int row = firstRow + done;
      int height = Math.min(PRIME_ROWS - row % PRIME_ROWS, strip.rows - done);
      if (open.length == 0) {
        open = new int[Math.toIntExact(INT_PAD + (long) PRIME_ROWS * cols())];
      } else if (row % PRIME_ROWS == 0 && rows() - row < PRIME_ROWS) {
        Arrays.fill(open, 0);
      }
      residues.transposeRows(done, height, open, INT_PAD + row % PRIME_ROWS, PRIME_ROWS);
      for (int i = 0; i < height && isNarrow(); i++) {
        norms = norms.with(residues, done + i);
      }
      done += height;
      if ((row + height) % PRIME_ROWS == 0 || row + height == rows()) {
        close(row / PRIME_ROWS);
      }
    }
  }

  private boolean isNarrow() {
    return norms.entriesFitAShort() && cols() <= NarrowProducts.MOST_COLUMNS;
  }

  private void close(int panel) {
    boolean narrow = isNarrow();
    panels[panel] =
        narrow
            ? new PrimePanel(NarrowProducts.pack(open, cols()), norms)
            : new PrimePanel(open, null);
    norms = RowNorms.ZERO;
    if (!narrow || panel == panels.length - 1) {
      open = NONE;
    }
    if (rehearsal != null) {
      rehearsal.after(panels[panel]);
    }
  }

  @Override
  Multiplication prepare(Matrix x) {
    return new PrimeMultiplication(loops, panels, rows(), (PrimeMatrix) x);
  }
}
