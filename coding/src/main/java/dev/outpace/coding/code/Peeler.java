package dev.outpace.coding.code;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Peeling with inactivation, on the graph alone and so for any field. It orders the received
 * symbols so that each releases one source symbol. When none can, it sets a source symbol aside as
 * inactive and goes on. An instance is a reusable workspace for one thread.
 */
final class Peeler {
  /** Heavy symbols are of use once no more than one source symbol in this many is open. */
  private static final int ENDGAME_SHARE = 8;

  /** How many symbols of degree two are weighed for each inactivation. */
  private static final int CHOICES = 8;

  private final LtGraph graph;

  /** Each symbol's {@link LtGraph#tally} of open neighbours. Absent symbols count down from 0. */
  private final long[] tallies;

  /** Each symbol's row among the received, or -1 if it is absent or has released its source. */
  private final int[] rows;

  private final boolean[] closed;
  private final int[] ripple;

  /** Symbols that may have open neighbours, searched in a circle when the ripple is empty. */
  private final int[] waiting;

  private int rippleHead;
  private int rippleTail;
  private int waitingCount;
  private int cursor;
  private int open;
  private boolean heavyAdmitted;
  private long edgeVisits;

  Peeler(LtGraph graph) {
    this.graph = graph;
    int symbols = graph.neighbours.lists();
    tallies = new long[symbols];
    rows = new int[symbols];
    closed = new boolean[graph.light.lists()];
    ripple = new int[symbols + 1];
    waiting = new int[symbols];
  }

  /**
   * The received symbols in triangular form.
   *
   * @param released solves one source symbol a step, given the inactive ones
   * @param checks the symbols left over, light ones first; none if nothing is inactive
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Peeled(Equations released, int[] inactive, Equations checks, long edgeVisits) {}

  /** Returns null if some source symbol is in no received symbol. */
  @Nullable Peeled peel(int[] symbols) {
    reset(symbols);
    Equations released = new Equations(graph.neighbours, open);
    int[] inactive = new int[16];
    int inactiveCount = 0;
    for (drainRipple(released); open > 0; drainRipple(released)) {
      boolean endgame = open <= closed.length / ENDGAME_SHARE;
      int source = heavyAdmitted || !endgame ? chooseInactive() : -1;
      if (source >= 0) {
        if (inactiveCount == inactive.length) {
          inactive = Arrays.copyOf(inactive, 2 * inactiveCount);
        }
        inactive[inactiveCount++] = source;
        close(source);
      } else if (heavyAdmitted) {
        return null;
      } else {
        admitHeavy(symbols);
      }
    }
    Equations checks =
        inactiveCount == 0
            ? new Equations(graph.neighbours, 0)
            : leftOver(symbols, symbols.length - released.count());
    return new Peeled(released, Arrays.copyOf(inactive, inactiveCount), checks, edgeVisits);
  }

  private void reset(int[] symbols) {
    Arrays.fill(tallies, 0);
    Arrays.fill(rows, -1);
    Arrays.fill(closed, false);
    for (int row = 0; row < symbols.length; row++) {
      int symbol = symbols[row];
      rows[symbol] = row;
      tallies[symbol] = graph.lightTallies[symbol];
    }
    open = closed.length;
    heavyAdmitted = false;
    edgeVisits = 0;
    queue(symbols);
  }

  /** Starts the ripple and the waiting list afresh. */
  private void queue(int[] symbols) {
    int tail = 0;
    int count = 0;
    for (int symbol : symbols) {
      int degree = degree(symbol);
      ripple[tail] = symbol;
      tail += isOne(degree);
      waiting[count] = symbol;
      count += -degree >>> 31;
    }
    rippleHead = 0;
    rippleTail = tail;
    waitingCount = count;
    cursor = 0;
  }

  private void drainRipple(Equations released) {
    while (rippleHead < rippleTail) {
      int symbol = ripple[rippleHead++];
      if (degree(symbol) == 1) {
        int source = sourceSum(symbol);
        released.add(symbol, rows[symbol], source);
        rows[symbol] = -1;
        close(source);
      }
    }
  }

  private void close(int source) {
    closed[source] = true;
    open--;
    removeEdges(graph.light, source);
    if (heavyAdmitted) {
      removeEdges(graph.heavy, source);
    }
  }

  private void removeEdges(Adjacency holders, int source) {
    long share = LtGraph.tally(source);
    int tail = rippleTail;
    int from = holders.starts[source];
    int to = holders.starts[source + 1];
    for (int at = from; at < to; at++) {
      int symbol = holders.items[at];
      long tally = tallies[symbol] - share;
      tallies[symbol] = tally;
      // Whether a symbol joins the ripple is unpredictable, so this avoids a branch.
      ripple[tail] = symbol;
      tail += isOne((int) tally);
    }
    rippleTail = tail;
    edgeVisits += to - from;
  }

  /** Tallies the heavy symbols from the side of the few source symbols that are still open. */
  private void admitHeavy(int[] symbols) {
    Adjacency heavy = graph.heavy;
    for (int source = 0; source < closed.length; source++) {
      if (!closed[source]) {
        for (int at = heavy.starts[source]; at < heavy.starts[source + 1]; at++) {
          int symbol = heavy.items[at];
          tallies[symbol] += LtGraph.tally(source) & ~(rows[symbol] >> 31);
        }
        edgeVisits += heavy.size(source);
      }
    }
    heavyAdmitted = true;
    queue(symbols);
  }

  /** An open source symbol in a symbol of least degree, or -1 if no symbol has an open one. */
  private int chooseInactive() {
    int least = -1;
    int best = -1;
    int bestPairs = -1;
    int choices = 0;
    int seen = 0;
    while (seen < waitingCount && choices < CHOICES) {
      cursor = cursor == 0 ? waitingCount - 1 : cursor - 1;
      int symbol = waiting[cursor];
      int degree = degree(symbol);
      if (degree == 0) {
        waiting[cursor] = waiting[--waitingCount];
        continue;
      }
      seen++;
      if (degree == 2) {
        choices++;
        int source = openNeighbour(symbol);
        int pairs = pairs(source) + pairs(sourceSum(symbol) - source);
        if (pairs > bestPairs) {
          best = source;
          bestPairs = pairs;
        }
      } else if (least < 0 || degree < degree(least)) {
        least = symbol;
      }
    }
    return best >= 0 || least < 0 ? best : openNeighbour(least);
  }

  /** How many light symbols would join the ripple if this source symbol were closed. */
  private int pairs(int source) {
    Adjacency light = graph.light;
    int count = 0;
    for (int at = light.starts[source]; at < light.starts[source + 1]; at++) {
      count += isOne(degree(light.items[at]) - 1);
    }
    edgeVisits += light.size(source);
    return count;
  }

  private int openNeighbour(int symbol) {
    int at = graph.neighbours.starts[symbol];
    while (closed[graph.neighbours.items[at]]) {
      at++;
    }
    return graph.neighbours.items[at];
  }

  private Equations leftOver(int[] symbols, int count) {
    Equations checks = new Equations(graph.neighbours, count);
    int heavyCount = 0;
    for (int symbol : symbols) {
      if (rows[symbol] >= 0) {
        if (graph.isLight(symbol)) {
          checks.add(symbol, rows[symbol], checks.count());
        } else {
          waiting[heavyCount++] = symbol;
        }
      }
    }
    for (int i = 0; i < heavyCount; i++) {
      checks.add(waiting[i], rows[waiting[i]], checks.count());
    }
    return checks;
  }

  private int degree(int symbol) {
    return (int) tallies[symbol];
  }

  private int sourceSum(int symbol) {
    return (int) (tallies[symbol] >>> 32);
  }

  /** 1 if the value is 1, else 0. */
  private static int isOne(int value) {
    return (int) ((Integer.toUnsignedLong(value ^ 1) - 1) >>> 63);
  }
}
