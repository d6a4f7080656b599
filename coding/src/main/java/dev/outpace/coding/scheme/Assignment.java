package dev.outpace.coding.scheme;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The assignment matrix A of Section II: which coded symbol stands where in which queue. Nodes,
 * positions and symbols count from 0. Queues may differ in length, and may be empty. Immutable.
 *
 * <p>Each queue is a sequence of {@link Groups}, of which only the last may be cut short.
 */
public final class Assignment {
  final Groups groups;
  private final int[][] groupsOfNode;
  private final int[] queueSymbols;
  private final int copiesNeeded;
  private final boolean repeats;

  Assignment(Groups groups, int[][] groupsOfNode, int[] queueSymbols) {
    this(groups, groupsOfNode, queueSymbols, 1);
  }

  private Assignment(Groups groups, int[][] groupsOfNode, int[] queueSymbols, int copiesNeeded) {
    this.copiesNeeded = copiesNeeded;
    this.groups = groups;
    this.groupsOfNode = groupsOfNode;
    this.queueSymbols = queueSymbols;
    repeats = new Coverage(this, queueSymbols).distinct() < IntStream.of(queueSymbols).sum();
  }

  public static Assignment of(Design design) {
    return of(design.schedule());
  }

  static Assignment of(Schedule schedule) {
    return schedule.layout().assign(schedule.edges(), schedule.symbols());
  }

  /** Node j starts on group j, and goes round the groups until its queue is full. */
  static Assignment cyclic(Groups groups, int[] queueSymbols) {
    int[][] groupsOfNode = new int[queueSymbols.length][];
    for (int node = 0; node < queueSymbols.length; node++) {
      IntStream.Builder slots = IntStream.builder();
      for (int group = node, left = queueSymbols[node];
          left > 0;
          group = (group + 1) % groups.count()) {
        slots.add(group);
        left -= groups.size(group);
      }
      groupsOfNode[node] = slots.build().toArray();
    }
    return new Assignment(groups, groupsOfNode, queueSymbols);
  }

  /** The same queues, in which a symbol counts only once so many nodes have computed it. */
  public Assignment needing(int copies) {
    return new Assignment(groups, groupsOfNode, queueSymbols, copies);
  }

  public int copiesNeeded() {
    return copiesNeeded;
  }

  public int edges() {
    return queueSymbols.length;
  }

  /** The length of a node's queue. */
  public int queueSymbols(int node) {
    return queueSymbols[node];
  }

  /** The symbols that a node stores, in the order in which it multiplies them. */
  public int[] queue(int node) {
    return symbols(List.of(new Run(node, 0, queueSymbols[node])));
  }

  /** The symbols of these runs, in order. */
  public int[] symbols(List<Run> runs) {
    int length = 0;
    for (Run run : runs) {
      Objects.checkFromIndexSize(run.from(), run.count(), queueSymbols[run.node()]);
      length += run.count();
    }
    int[] symbols = new int[length];
    int next = 0;
    // The slot at hand, and where it starts. Runs in queue order never make it go back.
    int node = -1;
    int slot = 0;
    int start = 0;
    for (Run run : runs) {
      if (run.node() != node || run.from() < start) {
        node = run.node();
        slot = 0;
        start = 0;
      }
      for (int position = run.from(), end = position + run.count(); position < end; ) {
        int group = groupAt(node, slot);
        int size = groups.size(group);
        for (int last = Math.min(end, start + size); position < last; position++) {
          symbols[next++] = groups.symbol(group, position - start);
        }
        if (position < end) {
          slot++;
          start += size;
        }
      }
    }
    return symbols;
  }

  /** Whether the queues are longer than the number of symbols that they give. */
  boolean repeats() {
    return repeats;
  }

  int groupAt(int node, int slot) {
    return groupsOfNode[node][slot];
  }
}
