package dev.outpace.coding.matrix;

import java.util.Arrays;

/**
 * Tiny products that get the tiles compiled while a shard is being loaded, since until then vector
 * code is hundreds of times slower. An edge node's JVM makes the caller of a tile wait for its
 * compilation (see compiler.directives), so the tiles are ready when the rehearsal ends.
 *
 * <p>The products are so short that the quick compiler never gets a tile, on which it would spend
 * three times as long as the optimising one.
 */
final class Rehearsal {
  private static final int COLS = 8;

  /** So many take a tile of each width, in narrow and in wide panels. */
  private static final int VECTORS = 16;

  /** Well above the calls after which a node compiles a method. The later ones cost little. */
  private static final int RUNS = 300;

  private final Loops loops;

  /** For narrow panels, and for wide ones. */
  private final boolean[] done = new boolean[2];

  Rehearsal(Loops loops) {
    this.loops = loops;
  }

  /** Rehearses the first time that a panel of this kind is stored. */
  synchronized void prepareFor(PrimePanel stored) {
    int kind = stored.norms() == null ? 1 : 0;
    if (done[kind]) {
      return;
    }
    done[kind] = true;
    PrimeMatrix rows = new PrimeMatrix(Loops.PRIME_ROWS, COLS);
    Arrays.fill(rows.values(), kind == 0 ? 1 : PrimeMatrix.MODULUS / 2);
    PrimePanel[] panels = {PrimePanel.of(rows, 0)};
    PrimeMatrix x = new PrimeMatrix(VECTORS, COLS);
    for (int run = 0; run < RUNS; run++) {
      var unused = new PrimeMultiplication(loops, panels, rows.rows, x).rows(0, rows.rows);
    }
  }
}
