package dev.outpace.coding.scheme;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Which symbols a vector of finished counts covers, and how many times each. */
final class Coverage {
  /** One copy of consecutive symbols that were all computed {@code diversity} times. */
  record Piece(Run run, int diversity) {}

  private final Assignment assignment;
  private final Groups groups;
  private final int[] done;

  /** For each group, the longest start of it that any node has computed. */
  private final int[] covered;

  Coverage(Assignment assignment, int[] done) {
    this.assignment = assignment;
    this.groups = assignment.groups;
    this.done = done;
    covered = new int[groups.count()];
    for (int node = 0; node < done.length; node++) {
      for (int slot = 0, left = done[node]; left > 0; slot++) {
        int group = assignment.groupAt(node, slot);
        int size = groups.size(group);
        covered[group] = Math.max(covered[group], Math.min(left, size));
        left -= size;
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
      distinct += Math.min(covered[group], groups.symbolsBelow(group, limit));
    }
    return distinct;
  }

  boolean holdsMissing(int node) {
    for (int slot = 0, left = assignment.queueSymbols(node); left > 0; slot++) {
      int group = assignment.groupAt(node, slot);
      if (covered[group] < Math.min(left, groups.size(group))) {
        return true;
      }
      left -= groups.size(group);
    }
    return false;
  }

  /** Every covered symbol, once. */
  List<Piece> pieces() {
    int count = covered.length;
    int[] diversity = new int[count];
    int[] holder = new int[count];
    int[] start = new int[count];
    long[] unfinished = new long[done.length];
    int cuts = 0;
    for (int node = 0; node < done.length; node++) {
      for (int slot = 0, left = done[node]; left > 0; slot++) {
        int group = assignment.groupAt(node, slot);
        int size = groups.size(group);
        diversity[group]++;
        if (Math.min(left, size) == covered[group]) {
          holder[group] = node;
          start[group] = done[node] - left;
        }
        if (left < covered[group]) {
          unfinished[cuts++] = (long) group << 32 | left;
        }
        left -= size;
      }
    }
    // Along a group, diversity falls by one at each place where a node stopped.
    Arrays.sort(unfinished, 0, cuts);
    List<Piece> pieces = new ArrayList<>();
    int cut = 0;
    for (int group = 0; group < count; group++) {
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
