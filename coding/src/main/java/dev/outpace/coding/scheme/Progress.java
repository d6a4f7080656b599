package dev.outpace.coding.scheme;

import java.util.Arrays;
import java.util.Objects;

/** D(t) of equation (2), with the sums that stopping rules ask of it. For one thread. */
public final class Progress {
  private final Schedule schedule;
  private final Assignment assignment;
  private final int[] done;
  private final int total;

  Progress(Schedule schedule, Assignment assignment, int[] done) {
    if (done.length != schedule.edges()) {
      throw new IllegalArgumentException(
          done.length + " counts for " + schedule.edges() + " nodes");
    }
    this.schedule = schedule;
    this.assignment = assignment;
    this.done = done;
    int sum = 0;
    for (int node = 0; node < done.length; node++) {
      sum += Objects.checkIndex(done[node], assignment.queueSymbols(node) + 1);
    }
    total = sum;
  }

  /** For each node, how many symbols from the head of its queue have arrived. Do not change it. */
  public int[] done() {
    return done;
  }

  /** P of equation (4): the sum of Dj over all nodes, copies included. */
  public int total() {
    return total;
  }

  /** The number of different symbols. */
  public int distinct() {
    return assignment.repeats() ? coverage().distinct() : total;
  }

  /** Whether there are k different symbols, without which no code decodes. */
  public boolean mayDecode() {
    return total >= schedule.sourceSymbols() && distinct() >= schedule.sourceSymbols();
  }

  /** How many nodes have finished a queue that is not empty. */
  public int finishedNodes() {
    int finished = 0;
    for (int node = 0; node < done.length; node++) {
      finished += done[node] > 0 && done[node] == assignment.queueSymbols(node) ? 1 : 0;
    }
    return finished;
  }

  /** This progress without the nodes that have not finished. */
  public Progress ofFinishedNodes() {
    int[] whole = new int[done.length];
    Arrays.setAll(whole, node -> done[node] == assignment.queueSymbols(node) ? done[node] : 0);
    return new Progress(schedule, assignment, whole);
  }

  int sourceSymbols() {
    return schedule.sourceSymbols();
  }

  Coverage coverage() {
    return new Coverage(assignment, done);
  }
}
