package dev.outpace.coding.matrix;

import java.util.Arrays;

/**
 * Tiny products that get the tiles compiled while a large shard is still being loaded. Until then
 * vector code is a hundred times slower, so the first request would take seconds, and so would the
 * first one that reaches the coded rows behind the source rows.
 */
final class Rehearsal {
  /** A smaller shard is multiplied in about the time that compiling takes. */
  static final long LEAST_ENTRIES = 1 << 21;

  private static final int COLS = 8;

  /** So many take a tile of each width. */
  private static final int VECTORS = Loops.WIDEST_TILE + 1;

  /** These bring each tile to the compiler. More would only take the core from it. */
  private static final int ENOUGH_RUNS = 100;

  private final PrimeMatrix x = new PrimeMatrix(VECTORS, COLS);

  /** A narrow one and a wide one. */
  private final Shard[] shards;

  private final int[] runs = new int[2];

  Rehearsal(Loops loops) {
    shards = new Shard[] {shard(loops, 1), shard(loops, PrimeMatrix.MODULUS / 2)};
  }

  /** Multiplies a few panels of the kind that has just been stored. */
  void after(PrimePanel stored) {
    int kind = stored.norms() == null ? 1 : 0;
    if (runs[kind]++ < ENOUGH_RUNS) {
      shards[kind].begin(x).rows(0, shards[kind].rows());
    }
  }

  private static Shard shard(Loops loops, int entry) {
    PrimeMatrix rows = new PrimeMatrix(4 * Loops.PRIME_ROWS, COLS);
    Arrays.fill(rows.values(), entry);
    Shard shard = new PrimeShard(loops, rows.rows, COLS);
    shard.put(0, rows);
    return shard;
  }
}
