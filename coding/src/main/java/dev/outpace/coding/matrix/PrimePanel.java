package dev.outpace.coding.matrix;

import org.jspecify.annotations.Nullable;

/**
 * {@link Loops#PRIME_ROWS} rows of a shard over GF(p), column after column. A wide panel has a
 * residue in each word. A narrow one has two small entries in each: see {@link NarrowProducts}.
 *
 * @param norms the largest among the rows of a narrow panel; null for a wide one
 */
@SuppressWarnings("ArrayRecordComponent")
record PrimePanel(int[] lines, @Nullable RowNorms norms) {}
