package dev.outpace.coding.scheme;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Which symbols a vector of finished counts covers, and how many times each. */
final class Coverage {
  /** One copy of consecutive symbols that were all computed {@code diversity} times. */
  record Piece(Run run, int diversity) {}

  private final Assignment assignment;
  private final int[] done;

  /** For each group, the longest start of it that any node has computed. */
  private final int[] covered;

  Coverage(Assignment assignment, int[] done) {
    this.assignment = assignment;
    this.done = done;
    covered = new int[assignment.groups()];
    int size = assignment.groupSymbols();
    for (int node = 0; node < done.length; node++) {
      for (int slot = 0, left = done[node]; left > 0; slot++, left -= size) {
        int group = assignment.groupAt(node, slot);
        covered[group] = Math.max(covered[group], Math.min(left, size));
      }
    }
  }

  int distinct() {
    int distinct = 0;
    for (int symbols : covered) {
      distinct += symbols;
    }
    return distinct;
  }

  int distinctBelow(int limit) {
    int distinct = 0;
    for (int group = 0; group < covered.length; group++) {
      distinct += Math.min(covered[group], assignment.symbolsBelow(group, limit));
    }
    return distinct;
  }

  boolean holdsMissing(int node) {
    int size = assignment.groupSymbols();
    for (int slot = 0, left = assignment.queueSymbols(); left > 0; slot++, left -= size) {
      if (covered[assignment.groupAt(node, slot)] < Math.min(left, size)) {
        return true;
      }
    }
    return false;
  }

  /** Every covered symbol, once. */
  List<Piece> pieces() {
    int size = assignment.groupSymbols();
    int groups = covered.length;
    int[] diversity = new int[groups];
    int[] holder = new int[groups];
    int[] start = new int[groups];
    long[] unfinished = new long[done.length];
    int cuts = 0;
    for (int node = 0; node < done.length; node++) {
      for (int slot = 0, left = done[node]; left > 0; slot++, left -= size) {
        int group = assignment.groupAt(node, slot);
        diversity[group]++;
        if (Math.min(left, size) == covered[group]) {
          holder[group] = node;
          start[group] = slot * size;
        }
        if (left < covered[group]) {
          unfinished[cuts++] = (long) group << 32 | left;
        }
      }
    }
    // Along a group, diversity falls by one at each place where a node stopped.
    Arrays.sort(unfinished, 0, cuts);
    List<Piece> pieces = new ArrayList<>();
    int cut = 0;
    for (int group = 0; group < groups; group++) {
      for (int from = 0; from < covered[group]; diversity[group]--) {
        boolean atCut = cut < cuts && unfinished[cut] >> 32 == group;
        int to = atCut ? (int) unfinished[cut++] : covered[group];
        if (to > from) {
          pieces.add(
              new Piece(new Run(holder[group], start[group] + from, to - from), diversity[group]));
        }
        from = to;
      }
    }
    return pieces;
  }
}
