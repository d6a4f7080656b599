package dev.outpace.coding.scheme;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Which symbols a vector of finished counts covers, and how many times each. A symbol is covered
 * once it has the copies that the assignment needs.
 */
final class Coverage {
  /** One copy of consecutive symbols that were all computed {@code diversity} times. */
  record Piece(Run run, int diversity) {}

  private final Assignment assignment;
  private final Groups groups;
  private final int[] done;

  /** For each group, the longest start of it that is covered. */
  private final int[] covered;

  Coverage(Assignment assignment, int[] done) {
    this.assignment = assignment;
    this.groups = assignment.groups;
    this.done = done;
    covered = new int[groups.count()];
    if (assignment.copiesNeeded() == 1) {
      coverByAny();
    } else {
      coverBySeveral(assignment.copiesNeeded());
    }
  }

  private void coverByAny() {
    for (int node = 0; node < done.length; node++) {
      for (int slot = 0, left = done[node]; left > 0; slot++) {
        int group = assignment.groupAt(node, slot);
        int size = groups.size(group);
        covered[group] = Math.max(covered[group], Math.min(left, size));
        left -= size;
      }
    }
  }

  /** A group is covered as far as its needed-th longest copy goes. A node has one unfinished. */
  private void coverBySeveral(int needed) {
    int[] copies = new int[covered.length];
    long[] unfinished = new long[done.length];
    int cuts = 0;
    for (int node = 0; node < done.length; node++) {
      for (int slot = 0, left = done[node]; left > 0; slot++) {
        int group = assignment.groupAt(node, slot);
        int size = groups.size(group);
        if (left < size) {
          unfinished[cuts++] = (long) left << 32 | group;
        } else if (++copies[group] == needed) {
          covered[group] = size;
        }
        left -= size;
      }
    }
    Arrays.sort(unfinished, 0, cuts);
    for (int cut = cuts - 1; cut >= 0; cut--) {
      int group = (int) unfinished[cut];
      if (++copies[group] == needed) {
        covered[group] = (int) (unfinished[cut] >> 32);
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
      int computed = done[node] - (assignment.queueSymbols(node) - left);
      if (Math.max(covered[group], computed) < Math.min(left, groups.size(group))) {
        return true;
      }
      left -= groups.size(group);
    }
    return false;
  }

  /** See {@link StoppingSet#copies}. */
  List<List<Run>> copies(List<Run> runs) {
    List<List<Run>> holders = holders();
    List<List<Run>> stretches = new ArrayList<>();
    for (Run run : runs) {
      int end = run.from() + run.count();
      for (int slot = 0, start = 0; start < end; slot++) {
        int group = assignment.groupAt(run.node(), slot);
        int from = Math.max(0, run.from() - start);
        int to = Math.min(groups.size(group), end - start);
        if (from < to) {
          stretches.add(
              holders.get(group).stream()
                  .filter(held -> held.count() >= to)
                  .limit(assignment.copiesNeeded())
                  .map(held -> new Run(held.node(), held.from() + from, to - from))
                  .toList());
        }
        start += groups.size(group);
      }
    }
    return stretches;
  }

  /** For each group, what each node has computed of it. */
  private List<List<Run>> holders() {
    List<List<Run>> holders = new ArrayList<>();
    while (holders.size() < covered.length) {
      holders.add(new ArrayList<>());
    }
    for (int node = 0; node < done.length; node++) {
      for (int slot = 0, start = 0; start < done[node]; slot++) {
        int group = assignment.groupAt(node, slot);
        int size = groups.size(group);
        holders.get(group).add(new Run(node, start, Math.min(size, done[node] - start)));
        start += size;
      }
    }
    return holders;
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
        if (Math.min(left, size) >= covered[group]) {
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
