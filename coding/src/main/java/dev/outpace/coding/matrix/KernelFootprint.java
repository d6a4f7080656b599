package dev.outpace.coding.matrix;

/** The heap that a {@link Kernel}'s layouts take, on the high side, known before they are made. */
public final class KernelFootprint {
  /** A panel's array header, its padding to a cache line, and the reference to it. */
  private static final int PANEL_EXTRA_BYTES = 88;

  private static final int LINE_BYTES = 64;

  private KernelFootprint() {}

  /** Of {@link Kernel#newShard}. */
  public static long ofShard(Arithmetic arithmetic, int rows, int cols) {
    if (!inPanels(arithmetic, rows)) {
      return arithmetic.byteSize(rows, cols) + 8L * rows;
    }
    long panels = (rows - 1L) / panelRows(arithmetic) + 1;
    return panels * (PANEL_EXTRA_BYTES + (long) LINE_BYTES * cols);
  }

  /** Of {@link Shard#begin} and its use, beside the vectors and the products. */
  public static long ofMultiplication(Arithmetic arithmetic, int rows, int cols, int vectors) {
    if (!inPanels(arithmetic, rows)) {
      return ofShard(arithmetic, rows, cols) + arithmetic.byteSize(vectors, cols);
    }
    // A column takes a word for each 64 vectors over GF(2). Over GF(p) it takes two doubles and an
    // int a vector, where the last tiles may be mostly empty, and a line of a widened panel.
    long words =
        arithmetic == Arithmetic.BINARY
            ? vectors / 64 + 2
            : 2L * vectors
                + 2 * Loops.WIDEST_TILE
                + (cols > NarrowProducts.MOST_COLUMNS ? 0 : (vectors + 2) / 2 + Loops.LINE);
    return 8 * words * cols;
  }

  private static boolean inPanels(Arithmetic arithmetic, int rows) {
    return rows >= panelRows(arithmetic) / 2;
  }

  private static int panelRows(Arithmetic arithmetic) {
    return arithmetic == Arithmetic.BINARY ? BitShard.PANEL_ROWS : Loops.PRIME_ROWS;
  }
}
