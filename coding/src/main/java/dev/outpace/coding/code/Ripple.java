package dev.outpace.coding.code;

import static dev.outpace.coding.code.Adjacency.QUAD;

import java.util.Arrays;

/**
 * Counts the open neighbours of each received LT symbol, and collects the symbols that are down to
 * one. An instance is a reusable workspace for one thread.
 *
 * <p>Neither the length of a source symbol's list nor the fate of an edge can be predicted. So
 * edges are queued in quads and then removed in a loop without branches.
 */
final class Ripple {
  /** The quads whose outcomes fit the bits of a long. */
  private static final int GROUP = Long.SIZE / QUAD;

  private static final int FLUSH_AT = 16 * GROUP;

  /** The symbols that reached degree one, in that order. Some have since dropped to zero. */
  final int[] symbols;

  int size;
  long edgeVisits;

  private final LtGraph graph;

  /** Each symbol's {@link LtGraph#tally} of open neighbours. Absent symbols count down from 0. */
  private final long[] tallies;

  /** A source symbol in the high half, and in the low half where four of its holders start. */
  private final long[] quads;

  Ripple(LtGraph graph) {
    this.graph = graph;
    int length = graph.neighbours.lists();
    symbols = new int[length];
    tallies = new long[length + Adjacency.FILLERS];
    quads = new long[FLUSH_AT + length / QUAD + QUAD];
  }

  /** Starts with every source symbol open, and only the light symbols counted. */
  void reset(int[] received) {
    Arrays.fill(tallies, 0);
    size = 0;
    edgeVisits = 0;
    for (int symbol : received) {
      long tally = graph.lightTallies[symbol];
      tallies[symbol] = tally;
      if ((int) tally == 1) {
        symbols[size++] = symbol;
      }
    }
  }

  /**
   * Counts the symbols of one more tier, from the side of the few source symbols still open.
   *
   * @param rows negative for the symbols that were not received
   */
  void admit(Adjacency tier, int[] open, int[] rows) {
    for (int source : open) {
      for (int at = tier.starts[source]; at < tier.starts[source + 1]; at++) {
        int symbol = tier.items[at];
        tallies[symbol] += LtGraph.tally(source) & ~(rows[symbol] >> 31);
      }
      edgeVisits += tier.size(source);
    }
    for (int source : open) {
      for (int at = tier.starts[source]; at < tier.starts[source + 1]; at++) {
        if (degree(tier.items[at]) == 1) {
          symbols[size++] = tier.items[at];
        }
      }
    }
  }

  /** Removes one tier's edges to {@code sources[from]} up to {@code sources[to]}. */
  void remove(Adjacency tier, int[] sources, int from, int to) {
    for (int next = from; next < to; ) {
      int count = 0;
      for (; next < to && count < FLUSH_AT; next++) {
        int source = sources[next];
        int length = tier.size(source) >>> 2;
        long first = ((long) source << 32) | tier.starts[source];
        // Four are written whatever the length; the next list overwrites the surplus.
        quads[count] = first;
        quads[count + 1] = first + QUAD;
        quads[count + 2] = first + 2 * QUAD;
        quads[count + 3] = first + 3 * QUAD;
        for (int i = 4; i < length; i++) {
          quads[count + i] = first + (long) i * QUAD;
        }
        count += length;
      }
      for (int group = 0; group < count; group += GROUP) {
        removeGroup(tier.items, group, Math.min(count, group + GROUP));
      }
      edgeVisits += (long) count * QUAD;
    }
  }

  private void removeGroup(int[] holders, int from, int to) {
    long reachedOne = 0;
    for (int i = from; i < to; i++) {
      int at = (int) quads[i];
      long share = LtGraph.tally((int) (quads[i] >>> 32));
      long outcomes =
          subtract(holders[at], share)
              | (subtract(holders[at + 1], share) << 1)
              | (subtract(holders[at + 2], share) << 2)
              | (subtract(holders[at + 3], share) << 3);
      reachedOne |= outcomes << (QUAD * (i - from));
    }
    int end = size;
    for (; reachedOne != 0; reachedOne &= reachedOne - 1) {
      int edge = Long.numberOfTrailingZeros(reachedOne);
      symbols[end++] = holders[(int) quads[from + (edge >>> 2)] + (edge & (QUAD - 1))];
    }
    size = end;
  }

  private long subtract(int symbol, long share) {
    long tally = tallies[symbol] - share;
    tallies[symbol] = tally;
    return isOne((int) tally);
  }

  int degree(int symbol) {
    return (int) tallies[symbol];
  }

  /** The sum of the numbers of a symbol's open neighbours. */
  int sourceSum(int symbol) {
    return (int) (tallies[symbol] >>> 32);
  }

  /** 1 if the value is 1, else 0. */
  static long isOne(int value) {
    return (Integer.toUnsignedLong(value ^ 1) - 1) >>> 63;
  }
}
