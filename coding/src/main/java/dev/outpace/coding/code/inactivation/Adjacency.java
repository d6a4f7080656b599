package dev.outpace.coding.code.inactivation;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** Lists of numbers, end to end: list i is {@code items[starts[i]]} up to {@code starts[i + 1]}. */
public final class Adjacency {
  /** Peeling removes edges four at a time. */
  static final int QUAD = 4;

  /** Several, so that updates to them do not wait for each other. */
  static final int FILLERS = 64;

  public final int[] starts;
  public final int[] items;

  public Adjacency(int[] starts, int[] items) {
    this.starts = starts;
    this.items = items;
  }

  int lists() {
    return starts.length - 1;
  }

  int size(int list) {
    return starts[list + 1] - starts[list];
  }

  /**
   * For each item below {@code itemCount}, those of the chosen lists that hold it. Each of these is
   * filled up to whole quads with the numbers of {@link #FILLERS} lists that do not exist.
   */
  Adjacency inverse(int itemCount, IntPredicate chosen) {
    int[] inverseStarts = new int[itemCount + 1];
    for (int list = 0; list < lists(); list++) {
      if (chosen.test(list)) {
        for (int at = starts[list]; at < starts[list + 1]; at++) {
          inverseStarts[items[at] + 1]++;
        }
      }
    }
    for (int item = 0; item < itemCount; item++) {
      inverseStarts[item + 1] =
          inverseStarts[item] + ((inverseStarts[item + 1] + QUAD - 1) & -QUAD);
    }
    int[] holders = new int[inverseStarts[itemCount]];
    Arrays.setAll(holders, at -> lists() + at % FILLERS);
    int[] next = Arrays.copyOf(inverseStarts, itemCount);
    for (int list = 0; list < lists(); list++) {
      if (chosen.test(list)) {
        for (int at = starts[list]; at < starts[list + 1]; at++) {
          holders[next[items[at]]++] = list;
        }
      }
    }
    return new Adjacency(inverseStarts, holders);
  }
}
