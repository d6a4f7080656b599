package dev.outpace.coding.code.accumulate;

import static dev.outpace.coding.code.accumulate.AccumulateSpec.REPEATS;

import dev.outpace.coding.SplitMix64;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The lists of a repeat-accumulate code, end to end, and where each parity row cuts them. Stored
 * shards depend on every bit of this, which docs/reference/codes.md lays down. Immutable.
 *
 * <p>The cuts halve the chain, then its halves, and so on, so any prefix of them is evenly spread.
 * Within a round they are shuffled, so that this also holds of those which some nodes computed.
 */
final class Chain {
  /** The row of W at each place. */
  final int[] rows;

  /** The parity symbols, by where they cut. */
  final int[] parityInOrder;

  private final int dimension;
  private final int[] cuts;

  Chain(AccumulateSpec spec) {
    dimension = spec.sourceSymbols();
    rows = new int[REPEATS * dimension];
    for (int list = 0; list < REPEATS; list++) {
      int[] order = shuffled(dimension, SplitMix64.output(spec.seed(), list));
      System.arraycopy(order, 0, rows, list * dimension, dimension);
    }
    cuts = new int[spec.symbols() - dimension];
    Arrays.fill(cuts, rows.length);
    for (int round = 0, size = 1; size < cuts.length; round++, size *= 2) {
      int[] order = shuffled(size, SplitMix64.output(spec.seed(), REPEATS + round));
      for (int i = 0; i < Math.min(size, cuts.length - size); i++) {
        cuts[size + i] = (int) (((2L * order[i] + 1) * rows.length - 1) / (2L * size) + 1);
      }
    }
    parityInOrder = byCut(IntStream.range(dimension, spec.symbols()).toArray());
    Arrays.setAll(parityInOrder, i -> dimension + parityInOrder[i]);
  }

  /** A parity symbol is the sum of the rows from {@link #start} up to this place. */
  int cut(int symbol) {
    return cuts[symbol - dimension];
  }

  /** Where the list that a parity symbol cuts begins. */
  int start(int symbol) {
    return (cut(symbol) - 1) / dimension * dimension;
  }

  /** The indices of the parity symbols among these, in the order of their cuts. */
  int[] byCut(int[] symbols) {
    return IntStream.range(0, symbols.length)
        .filter(i -> symbols[i] >= dimension)
        .mapToLong(i -> (long) cut(symbols[i]) << Integer.SIZE | i)
        .sorted()
        .mapToInt(key -> (int) key)
        .toArray();
  }

  /** The numbers below {@code count}, by the inside-out shuffle of Fisher and Yates. */
  private static int[] shuffled(int count, long stream) {
    int[] order = new int[count];
    for (int i = 0; i < count; i++) {
      // The high half of the product scales 63 random bits to a number from 0 to i.
      int pick = (int) Math.multiplyHigh(SplitMix64.output(stream, i) >>> 1, 2L * (i + 1));
      order[i] = order[pick];
      order[pick] = i;
    }
    return order;
  }
}
