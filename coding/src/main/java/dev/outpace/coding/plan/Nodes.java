package dev.outpace.coding.plan;

import dev.outpace.coding.model.Setting;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.Layout;
import dev.outpace.coding.scheme.UnevenLayout;
import dev.outpace.coding.scheme.WrappedLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What each node may store, and how symbols are shared out among nodes that differ. The paper's
 * nodes are alike, and equation (1) gives each k / (Ro Ri e) ≤ μk rows. Here node j has a limit μj
 * and a speed of its own.
 */
final class Nodes {
  private static final double ROUNDING = 1e-12;

  /** How far W is padded to suit limits that differ: by rows, or by larger symbols. */
  private static final int MOST_PADDING_ROWS = 100;

  private static final int MOST_PADDING_SYMBOLS = 20;

  private final boolean equalStorage;
  private final double[] storage;
  private final double[] speeds;

  Nodes(Setting setting) {
    equalStorage = setting.equalStorage();
    storage = IntStream.range(0, setting.edges()).mapToDouble(setting::usableStorage).toArray();
    speeds = new double[storage.length];
    Arrays.setAll(speeds, node -> node < setting.speeds().size() ? setting.speeds().get(node) : 1);
  }

  /** Whether all have the same storage and speed, as in the paper. */
  boolean alike() {
    return equalStorage && DoubleStream.of(speeds).allMatch(speed -> speed == speeds[0]);
  }

  /** Code lengths are multiples of this, so that nodes of equal storage can get equal shares. */
  int lengthUnit() {
    return equalStorage ? storage.length : 1;
  }

  /** How many nodes like the largest it takes to hold W. */
  int fewestHolders() {
    return (int) Math.ceil((1 - ROUNDING) / DoubleStream.of(storage).max().orElseThrow());
  }

  /** The symbols that each node may store, for a source of this many. */
  int[] capacities(int source, int symbolRows) {
    long most = Integer.MAX_VALUE / ((long) storage.length * symbolRows);
    int[] capacities = new int[storage.length];
    Arrays.setAll(capacities, node -> (int) Math.min(most, allowed(node, source)));
    // Limits that only just hold W may fall short once each is rounded down.
    long missing = equalStorage ? 0 : source - sum(capacities);
    IntStream.range(0, storage.length)
        .boxed()
        .sorted(Comparator.comparingDouble(node -> capacities[node] - storage[node] * source))
        .limit(Math.max(0, missing))
        .toList()
        .forEach(node -> capacities[node]++);
    return capacities;
  }

  private long allowed(int node, int source) {
    return (long) (storage[node] * source * (1 + ROUNDING));
  }

  /** Pads W until rounding the queues down to whole symbols costs no extra node. */
  int padded(int source, int symbolRows) {
    if (equalStorage) {
      int symbols = source;
      while (allowed(0, symbols) * fewestHolders() < symbols) {
        symbols++;
      }
      return symbols;
    }
    int most = symbolRows == 1 ? MOST_PADDING_ROWS : MOST_PADDING_SYMBOLS;
    return IntStream.rangeClosed(source, source + most)
        .filter(symbols -> smallestHold(symbols) && (symbolRows > 1 || keepsCopies(symbols)))
        .findFirst()
        .orElse(source);
  }

  /** Whether the smallest nodes that could hold W between them still do in whole symbols. */
  private boolean smallestHold(int source) {
    double share = 0;
    long held = 0;
    for (double limit : DoubleStream.of(storage).sorted().toArray()) {
      if (share < 1 - 1e-9) {
        share += limit;
        held += (long) (limit * source * (1 + ROUNDING));
      }
    }
    return held >= source;
  }

  /** Whether rounding leaves room for as many whole copies of W as the limits do. */
  private boolean keepsCopies(int source) {
    long copies = (long) (DoubleStream.of(storage).map(limit -> Math.min(1, limit)).sum() + 1e-9);
    long held =
        IntStream.range(0, storage.length)
            .mapToLong(node -> Math.min(source, allowed(node, source)))
            .sum();
    return held >= copies * source;
  }

  /**
   * The ways worth trying to lay out a code with irregular repetition. Nodes that are alike get the
   * cyclic assignment of Section IV.
   *
   * @param stored the symbols to store in all, if the capacities allow as many
   */
  List<Layout> layouts(int[] capacities, int symbols, double stored) {
    int[] limits = IntStream.of(capacities).map(each -> Math.min(each, symbols)).toArray();
    if (alike()) {
      return List.of(
          new CyclicLayout((int) Math.min(limits[0], Math.round(stored / limits.length))));
    }
    List<Layout> layouts = new ArrayList<>();
    for (double[] weights : weightings()) {
      int[] queues = apportion(Math.min(sum(limits), Math.round(stored)), weights, limits);
      int[] shares = apportion(symbols, weights, queues);
      if (allEqual(queues) && allEqual(shares)) {
        layouts.add(new CyclicLayout(queues[0]));
      } else {
        layouts.add(new UnevenLayout(boxed(shares), boxed(queues)));
      }
      if (sum(queues) > symbols && !allEqual(queues)) {
        layouts.add(new WrappedLayout(boxed(queues)));
      }
    }
    return layouts.stream().distinct().toList();
  }

  /**
   * Work is shared out by speed, so that all finish together; by storage, so that all have the same
   * room for copies; or evenly, so that no loss is worse than another. The model tells which wins.
   */
  List<double[]> weightings() {
    double[] even = new double[storage.length];
    Arrays.fill(even, 1);
    return List.of(speeds, storage, even);
  }

  /**
   * Splits a total in proportion to the weights. What a node's limit cuts off goes to the others.
   * The limits must add up to the total or more, and a node without weight must have a limit of 0.
   */
  static int[] apportion(long total, double[] weights, int[] limits) {
    double low = 0;
    double high = (total + 1.0) / DoubleStream.of(weights).filter(w -> w > 0).min().orElseThrow();
    for (int step = 0; step < 100; step++) {
      double level = (low + high) / 2;
      if (sum(filledTo(level, weights, limits)) <= total) {
        low = level;
      } else {
        high = level;
      }
    }
    // Nodes that would each get one more at the same level get it in turn.
    int[] parts = filledTo(low, weights, limits);
    int[] next = filledTo(high, weights, limits);
    long left = total - sum(parts);
    for (int node = 0; node < parts.length; node++) {
      int more = (int) Math.min(left, next[node] - parts[node]);
      parts[node] += more;
      left -= more;
    }
    return parts;
  }

  private static int[] filledTo(double level, double[] weights, int[] limits) {
    int[] parts = new int[limits.length];
    Arrays.setAll(parts, node -> (int) Math.min(limits[node], level * weights[node]));
    return parts;
  }

  static long sum(int[] values) {
    return IntStream.of(values).asLongStream().sum();
  }

  static List<Integer> boxed(int[] values) {
    return IntStream.of(values).boxed().toList();
  }

  private static boolean allEqual(int[] values) {
    return IntStream.of(values).allMatch(value -> value == values[0]);
  }
}
