package dev.outpace.coding.scheme;

import java.util.List;
import java.util.Objects;

/**
 * The paper's assignment matrix A: which coded symbol stands where in which queue. Nodes, positions
 * and symbols count from 0. Immutable.
 *
 * <p>Both layouts split the symbols into equal groups and make each queue a sequence of groups, of
 * which only the last may be cut short. A group is a column of A1 in the cyclic layout and a batch
 * in the combinatorial one. Stopping sets count by groups, so their cost does not grow with k.
 */
public final class Assignment {
  private final int queueSymbols;
  private final int groups;
  private final int groupSymbols;
  private final boolean interleaved;
  private final int[][] groupsOfNode;

  private Assignment(Schedule schedule, int groups, boolean interleaved, int[][] groupsOfNode) {
    this.queueSymbols = schedule.queueSymbols();
    this.groups = groups;
    this.groupSymbols = schedule.symbols() / groups;
    this.interleaved = interleaved;
    this.groupsOfNode = groupsOfNode;
  }

  public static Assignment of(Design design) {
    return of(design.schedule());
  }

  static Assignment of(Schedule schedule) {
    return schedule.layout() instanceof Layout.Combinatorial layout
        ? combinatorial(schedule, layout)
        : cyclic(schedule);
  }

  private static Assignment cyclic(Schedule schedule) {
    int edges = schedule.edges();
    int shifts = (schedule.queueSymbols() - 1) / (schedule.symbols() / edges) + 1;
    int[][] columns = new int[edges][shifts];
    for (int node = 0; node < edges; node++) {
      for (int shift = 0; shift < shifts; shift++) {
        columns[node][shift] = (node + shift) % edges;
      }
    }
    return new Assignment(schedule, edges, true, columns);
  }

  /** Batch b goes to the b-th set of nodes in lexicographic order. */
  private static Assignment combinatorial(Schedule schedule, Layout.Combinatorial layout) {
    int edges = schedule.edges();
    int copies = layout.copies();
    int batches = (int) layout.batches(edges);
    int[][] batchesOfNode = new int[edges][batches * copies / edges];
    int[] filled = new int[edges];
    int[] holders = new int[copies];
    for (int i = 0; i < copies; i++) {
      holders[i] = i;
    }
    for (int batch = 0; batch < batches; batch++) {
      for (int node : holders) {
        batchesOfNode[node][filled[node]++] = batch;
      }
      int moved = copies - 1;
      while (moved > 0 && holders[moved] == edges - copies + moved) {
        moved--;
      }
      holders[moved]++;
      for (int i = moved + 1; i < copies; i++) {
        holders[i] = holders[i - 1] + 1;
      }
    }
    return new Assignment(schedule, batches, false, batchesOfNode);
  }

  /** The length of every node's queue. */
  public int queueSymbols() {
    return queueSymbols;
  }

  public int symbolAt(int node, int position) {
    Objects.checkIndex(position, queueSymbols);
    int group = groupAt(node, position / groupSymbols);
    int offset = position % groupSymbols;
    return interleaved ? offset * groups + group : group * groupSymbols + offset;
  }

  /** The symbols that a node stores, in the order in which it multiplies them. */
  public int[] queue(int node) {
    return symbols(List.of(new Run(node, 0, queueSymbols)));
  }

  /** The symbols of these runs, in order. */
  public int[] symbols(List<Run> runs) {
    int length = 0;
    for (Run run : runs) {
      length += run.count();
    }
    int[] symbols = new int[length];
    int next = 0;
    for (Run run : runs) {
      for (int i = 0; i < run.count(); i++) {
        symbols[next++] = symbolAt(run.node(), run.from() + i);
      }
    }
    return symbols;
  }

  int groups() {
    return groups;
  }

  int groupSymbols() {
    return groupSymbols;
  }

  /** How many symbols of a group, which are its first, have numbers below {@code limit}. */
  int symbolsBelow(int group, int limit) {
    return interleaved
        ? (limit - group + groups - 1) / groups
        : Math.max(0, Math.min(groupSymbols, limit - group * groupSymbols));
  }

  int groupAt(int node, int slot) {
    return groupsOfNode[node][slot];
  }
}
