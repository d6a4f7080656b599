package dev.outpace.coding.code.inactivation;

import java.util.Arrays;

/**
 * Peeling with inactivation, on the graph alone and so for any field. It orders the received
 * symbols so that each releases one source symbol. When none can, it sets a source symbol aside as
 * inactive and goes on. An instance is a reusable workspace for one thread.
 */
final class Peeler {
  /** Heavier tiers are of use once no more than one source symbol in this many is open. */
  private static final int ENDGAME_SHARE = 8;

  /** How many symbols of degree two are weighed for each inactivation. */
  private static final int CHOICES = 8;

  /** A search for those ends after this many symbols, or each would cost a pass over all. */
  private static final int SEARCHED = 4096;

  private static final int STALE = -1;

  private final PeelingGraph graph;
  private final Ripple ripple;

  /** Each symbol's row among the received, or -1 if it is absent or known to be used up. */
  private final int[] rows;

  /** 1 for a source symbol that is neither released nor inactive, else 0. */
  private final byte[] open;

  /** The source symbols in the order of closing. */
  private final int[] closed;

  /** The symbol that released each of those, or -1 for an inactive one. */
  private final int[] releasers;

  /** Symbols that may have open neighbours, searched in a circle when the ripple is empty. */
  private final int[] waiting;

  private int closedCount;
  private int inactiveCount;
  private int rippleHead;
  private int waitingCount;
  private int cursor;
  private int least;
  private int admittedTiers;

  Peeler(PeelingGraph graph) {
    this.graph = graph;
    ripple = new Ripple(graph);
    rows = new int[graph.neighbours.lists() + Adjacency.FILLERS];
    open = new byte[graph.tiers[0].lists()];
    closed = new int[open.length + 1];
    releasers = new int[open.length + 1];
    waiting = new int[graph.neighbours.lists()];
  }

  /**
   * The received symbols in triangular form. A source symbol that is neither released nor inactive
   * is in none of them.
   *
   * @param released solves one source symbol a step, given the inactive ones
   * @param checks the symbols left over, light ones first; none if nothing is inactive
   * @param mayDecode false if counting alone shows that the rank is short
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Peeled(
      Equations released, int[] inactive, Equations checks, boolean mayDecode, long edgeVisits) {}

  /** Peels to the end, or until more than {@code mostInactive} source symbols are inactive. */
  Peeled peel(int[] symbols, int mostInactive) {
    reset(symbols);
    drainRipple();
    if (!graph.peels()) {
      Arrays.stream(openSources()).forEach(this::inactivate);
    }
    for (; closedCount < open.length && inactiveCount <= mostInactive; drainRipple()) {
      boolean allAdmitted = admittedTiers == graph.tiers.length;
      int source = allAdmitted || !wantsHeavierTier() ? chooseInactive(symbols) : -1;
      if (source >= 0) {
        inactivate(source);
        removeEdges(closedCount - 1);
      } else if (allAdmitted) {
        break;
      } else {
        ripple.admit(graph.tiers[admittedTiers++], openSources(), rows);
        waitingCount = STALE;
      }
    }
    return result(symbols);
  }

  /**
   * Heavier symbols release little until few source symbols are open. But a code that relies on
   * them would inactivate without end, so 4√k inactivations call for them too.
   */
  private boolean wantsHeavierTier() {
    return open.length - closedCount <= open.length / ENDGAME_SHARE
        || inactiveCount > 4 * Math.sqrt(open.length);
  }

  private void inactivate(int source) {
    inactiveCount++;
    open[source] = 0;
    releasers[closedCount] = -1;
    closed[closedCount++] = source;
  }

  private void reset(int[] symbols) {
    Arrays.fill(rows, -1);
    Arrays.fill(open, (byte) 1);
    for (int row = 0; row < symbols.length; row++) {
      rows[symbols[row]] = row;
    }
    ripple.reset(symbols);
    rippleHead = 0;
    closedCount = 0;
    inactiveCount = 0;
    admittedTiers = 1;
    waitingCount = STALE;
  }

  private void drainRipple() {
    while (rippleHead < ripple.size) {
      int from = closedCount;
      releaseRipple();
      removeEdges(from);
    }
  }

  /** Each symbol in the ripple closes its source symbol, unless another was there first. */
  private void releaseRipple() {
    int count = closedCount;
    for (int at = rippleHead; at < ripple.size; at++) {
      int symbol = ripple.symbols[at];
      int source = ripple.sourceSum(symbol);
      // The degree is 1 or 0 by now. All is written either way, and kept only if this is 1.
      int fresh = ripple.degree(symbol) & open[source];
      open[source] ^= (byte) fresh;
      releasers[count] = symbol;
      closed[count] = source;
      count += fresh;
    }
    rippleHead = ripple.size;
    closedCount = count;
  }

  private void removeEdges(int from) {
    for (int tier = 0; tier < admittedTiers; tier++) {
      ripple.remove(graph.tiers[tier], closed, from, closedCount);
    }
  }

  private int[] openSources() {
    int[] sources = new int[open.length - closedCount];
    for (int source = 0, count = 0; source < open.length; source++) {
      if (open[source] != 0) {
        sources[count++] = source;
      }
    }
    return sources;
  }

  private Peeled result(int[] symbols) {
    int[] inactive = new int[inactiveCount];
    Equations released = new Equations(graph.matrix, closedCount - inactiveCount);
    for (int step = 0, count = 0; step < closedCount; step++) {
      int symbol = releasers[step];
      if (symbol < 0) {
        inactive[count++] = closed[step];
      } else {
        released.add(symbol, rows[symbol], closed[step]);
      }
    }
    released.scaleToTargets();
    Equations checks =
        inactiveCount == 0
            ? new Equations(graph.matrix, 0)
            : leftOver(symbols, symbols.length - released.count());
    boolean mayDecode = closedCount == open.length && checks.count() >= inactiveCount;
    return new Peeled(released, inactive, checks, mayDecode, ripple.edgeVisits);
  }

  private void listWaiting(int[] symbols) {
    int count = 0;
    for (int symbol : symbols) {
      // The sign bit of minus the degree keeps a symbol that has open neighbours, without a branch.
      waiting[count] = symbol;
      count += -ripple.degree(symbol) >>> 31;
    }
    waitingCount = count;
    cursor = 0;
    least = -1;
  }

  /** An open source symbol in a symbol of least degree, or -1 if no symbol has an open one. */
  private int chooseInactive(int[] symbols) {
    if (waitingCount == STALE) {
      listWaiting(symbols);
    }
    // The last search's symbol has lost a neighbour since, and may lie outside this search.
    if (least >= 0 && ripple.degree(least) == 0) {
      least = -1;
    }
    int best = -1;
    int bestPairs = -1;
    int choices = 0;
    int seen = 0;
    while (seen < Math.min(SEARCHED, waitingCount) && choices < CHOICES) {
      cursor = cursor == 0 ? waitingCount - 1 : cursor - 1;
      int symbol = waiting[cursor];
      int degree = ripple.degree(symbol);
      if (degree == 0) {
        waiting[cursor] = waiting[--waitingCount];
        continue;
      }
      seen++;
      if (degree == 2) {
        choices++;
        int source = openNeighbour(symbol);
        int pairs = pairs(source) + pairs(ripple.sourceSum(symbol) - source);
        if (pairs > bestPairs) {
          best = source;
          bestPairs = pairs;
        }
      } else if (least < 0 || degree < ripple.degree(least)) {
        least = symbol;
      }
    }
    return best >= 0 || least < 0 ? best : openNeighbour(least);
  }

  /** How many light symbols would join the ripple if this source symbol were closed. */
  private int pairs(int source) {
    Adjacency light = graph.tiers[0];
    int count = 0;
    for (int at = light.starts[source]; at < light.starts[source + 1]; at++) {
      count += (int) Ripple.isOne(ripple.degree(light.items[at]) - 1);
    }
    ripple.edgeVisits += light.size(source);
    return count;
  }

  private int openNeighbour(int symbol) {
    int at = graph.neighbours.starts[symbol];
    while (open[graph.neighbours.items[at]] == 0) {
      at++;
    }
    return graph.neighbours.items[at];
  }

  private Equations leftOver(int[] symbols, int count) {
    Equations checks = new Equations(graph.matrix, count);
    for (int step = 0; step < closedCount; step++) {
      if (releasers[step] >= 0) {
        rows[releasers[step]] = -1;
      }
    }
    int unused = 0;
    for (int symbol : symbols) {
      if (rows[symbol] >= 0) {
        waiting[unused++] = symbol;
      }
    }
    for (int tier = 0; tier < PeelingGraph.TIERS; tier++) {
      for (int i = 0; i < unused; i++) {
        if (graph.tier(waiting[i]) == tier) {
          checks.add(waiting[i], rows[waiting[i]], checks.count());
        }
      }
    }
    return checks;
  }
}
