package dev.outpace.coding.model;

import java.util.Arrays;
import java.util.function.Predicate;

/** When each node finishes each symbol of its queue in one request. Times are in nanoseconds. */
final class Timeline {
  /** When each node starts on its queue; infinite until it does. */
  private final double[] starts;

  private final double[] steps;
  private final int[] queues;
  private final int[] heads;

  /** How many symbols each node sends at a time. A symbol counts once it is sent. */
  private final int[] chunks;

  /** From when each node may work on what follows the head of its queue. */
  private final double[] releases;

  /**
   * Makes a timeline in which nodes wait to be started, and halt after the heads of their queues
   * until they are released.
   *
   * @param steps the time of one symbol on each node
   * @param chunks the symbols in a message of each node; a halt ends a message early
   */
  Timeline(double[] steps, int[] chunks, int[] queues, int[] heads) {
    this.steps = steps;
    this.chunks = chunks;
    this.queues = queues;
    this.heads = heads;
    starts = new double[steps.length];
    Arrays.fill(starts, Double.POSITIVE_INFINITY);
    releases = starts.clone();
  }

  void start(int node, double time) {
    starts[node] = time;
  }

  void release(int node, double time) {
    releases[node] = time;
  }

  double headEnd(int node) {
    return finish(node, heads[node]);
  }

  /** Equation (2): Dj(t) = min(⌊(t - Λj)⁺ / δ⌋, the length of the queue). */
  int[] done(double time) {
    int[] done = new int[starts.length];
    for (int node = 0; node < done.length; node++) {
      int queue = queues[node];
      int head = heads[node];
      int count =
          head < queue && time > resume(node)
              ? head + (int) Math.min(queue - head, (time - resume(node)) / steps[node])
              : (int) Math.max(0, Math.min(head, (time - starts[node]) / steps[node]));
      // The division may round the other way than the multiplication in finish.
      while (count < queue && finish(node, count + 1) <= time) {
        count++;
      }
      while (count > 0 && finish(node, count) > time) {
        count--;
      }
      boolean whole = chunks[node] == 1 || count == head || count == queue;
      done[node] = whole ? count : count - (count > head ? count - head : count) % chunks[node];
    }
    return done;
  }

  /**
   * The first moment at which a condition holds. It gallops and then bisects, and moves both ends
   * to moments at which a symbol is finished, so the answer is exact.
   *
   * @param condition false for no symbols, and never false again once true
   * @param fewest a guess at how many symbols it takes
   * @return infinite if it never holds
   */
  double earliest(Predicate<int[]> condition, long fewest) {
    double low = first();
    double high = Double.POSITIVE_INFINITY;
    double stride = steps[0] * Math.max(1, (double) fewest / starts.length);
    while (low < high) {
      double probe = Double.isInfinite(high) ? low + stride : low + (high - low) / 2;
      stride *= 2;
      int[] done = done(probe < high ? probe : low);
      if (condition.test(done)) {
        high = last(done);
      } else {
        low = next(done);
      }
    }
    return high;
  }

  /** When {@code done} is reached. */
  double last(int[] done) {
    double last = 0;
    for (int node = 0; node < done.length; node++) {
      last = Math.max(last, last(done, node));
    }
    return last;
  }

  /** When a node's last symbol of {@code done} is finished, or -1 if it has none. */
  double last(int[] done, int node) {
    return done[node] > 0 ? finish(node, done[node]) : -1;
  }

  /** When the first symbol beyond {@code done} is finished; infinite if there is none. */
  double next(int[] done) {
    double next = Double.POSITIVE_INFINITY;
    for (int node = 0; node < done.length; node++) {
      int sent =
          Math.min(
              done[node] + chunks[node], done[node] < heads[node] ? heads[node] : queues[node]);
      next = done[node] < queues[node] ? Math.min(next, finish(node, sent)) : next;
    }
    return next;
  }

  /** The messages that carry {@code done}. */
  long messages(int[] done) {
    long messages = 0;
    for (int node = 0; node < done.length; node++) {
      messages += (done[node] + chunks[node] - 1) / chunks[node];
    }
    return messages;
  }

  /** When the first message of all is sent. */
  double first() {
    return next(new int[starts.length]);
  }

  static long total(int[] done) {
    long total = 0;
    for (int symbols : done) {
      total += symbols;
    }
    return total;
  }

  /** The time of one symbol of this many rows on each node. */
  static double[] steps(Setting setting, int symbolRows) {
    double[] steps = new double[setting.edges()];
    Arrays.setAll(steps, node -> setting.productNanos(node) * symbolRows);
    return steps;
  }

  private double resume(int node) {
    return Math.max(releases[node], headEnd(node));
  }

  private double finish(int node, int count) {
    int head = heads[node];
    return count <= head
        ? starts[node] + count * steps[node]
        : resume(node) + (count - head) * steps[node];
  }
}
