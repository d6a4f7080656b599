package dev.outpace.coding.code.inactivation;

import static dev.outpace.coding.code.inactivation.Adjacency.QUAD;

import java.util.Arrays;

/**
 * Counts the open neighbours of each received symbol, and collects the symbols that are down to
 * one. An instance is a reusable workspace for one thread.
 *
 * <p>Neither the length of a source symbol's list nor the fate of an edge can be predicted. So
 * edges are queued in quads and then removed in a loop without branches.
 */
final class Ripple {
  /** The quads whose outcomes fit the bits of a long. */
  private static final int GROUP = Long.SIZE / QUAD;

  /** The source symbols whose edges are queued together. */
  private static final int BATCH = 128;

  /** The symbols that reached degree one, in that order. Some have since dropped to zero. */
  final int[] symbols;

  int size;
  long edgeVisits;

  private final PeelingGraph graph;

  /**
   * Each symbol's {@link PeelingGraph#tally} of open neighbours. Absent symbols count down from 0.
   */
  private final long[] tallies;

  /** A source symbol in the high half, and in the low half where four of its holders start. */
  private long[] quads = new long[BATCH];

  // Scattered reads go into these first, in loops of their own, so that their cache misses overlap.
  private final int[] bounds = new int[2 * BATCH];
  private final int[] edges = new int[GROUP * QUAD];

  Ripple(PeelingGraph graph) {
    this.graph = graph;
    int length = graph.neighbours.lists();
    symbols = new int[length];
    tallies = new long[length + Adjacency.FILLERS];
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
        tallies[symbol] += PeelingGraph.tally(source) & ~(rows[symbol] >> 31);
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
    for (int first = from; first < to; first += BATCH) {
      int count = Math.min(BATCH, to - first);
      for (int i = 0; i < count; i++) {
        int source = sources[first + i];
        bounds[2 * i] = tier.starts[source];
        bounds[2 * i + 1] = tier.starts[source + 1];
      }
      int queued = queue(sources, first, count);
      for (int group = 0; group < queued; group += GROUP) {
        removeGroup(tier.items, group, Math.min(GROUP, queued - group));
      }
      edgeVisits += (long) queued * QUAD;
    }
  }

  private int queue(int[] sources, int first, int count) {
    int queued = 0;
    for (int i = 0; i < count; i++) {
      int length = (bounds[2 * i + 1] - bounds[2 * i]) >>> 2;
      long quad = ((long) sources[first + i] << 32) | bounds[2 * i];
      if (queued + length + 4 > quads.length) {
        quads = Arrays.copyOf(quads, 2 * (queued + length + 4));
      }
      // Four are written whatever the length; the next list overwrites the surplus.
      quads[queued] = quad;
      quads[queued + 1] = quad + QUAD;
      quads[queued + 2] = quad + 2 * QUAD;
      quads[queued + 3] = quad + 3 * QUAD;
      for (int j = 4; j < length; j++) {
        quads[queued + j] = quad + (long) j * QUAD;
      }
      queued += length;
    }
    return queued;
  }

  private void removeGroup(int[] holders, int from, int count) {
    int[] edges = this.edges;
    for (int i = 0; i < count; i++) {
      int at = (int) quads[from + i];
      edges[QUAD * i] = holders[at];
      edges[QUAD * i + 1] = holders[at + 1];
      edges[QUAD * i + 2] = holders[at + 2];
      edges[QUAD * i + 3] = holders[at + 3];
    }
    long reachedOne = 0;
    for (int i = 0; i < count; i++) {
      long share = PeelingGraph.tally((int) (quads[from + i] >>> 32));
      long outcomes =
          subtract(edges[QUAD * i], share)
              | (subtract(edges[QUAD * i + 1], share) << 1)
              | (subtract(edges[QUAD * i + 2], share) << 2)
              | (subtract(edges[QUAD * i + 3], share) << 3);
      reachedOne |= outcomes << (QUAD * i);
    }
    int end = size;
    for (; reachedOne != 0; reachedOne &= reachedOne - 1) {
      symbols[end++] = edges[Long.numberOfTrailingZeros(reachedOne)];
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

  /** 1 if the value is 1, else 0: only then is value ^ 1 zero, and one less than it negative. */
  static long isOne(int value) {
    return (Integer.toUnsignedLong(value ^ 1) - 1) >>> 63;
  }
}
