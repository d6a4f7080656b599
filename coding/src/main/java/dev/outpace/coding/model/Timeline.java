package dev.outpace.coding.model;

import java.util.Arrays;
import java.util.function.Predicate;

/** When each node finishes each symbol of its queue in one request. Times are in nanoseconds. */
final class Timeline {
  private final long[] delays;
  private final double[] steps;
  private final int[] queues;
  private final int[] heads;

  /** How many symbols each node sends at a time. A symbol counts once it is sent. */
  private final int[] chunks;

  /** When each node starts on what follows the head of its queue. */
  private final double[] resumes;

  /**
   * Makes a timeline in which nodes halt after the heads of their queues, until they are released.
   *
   * @param steps the time of one symbol on each node
   * @param chunks the symbols in a message of each node; a halt ends a message early
   */
  Timeline(long[] delays, double[] steps, int[] chunks, int[] queues, int[] heads) {
    if (delays.length != steps.length) {
      throw new IllegalArgumentException(delays.length + " delays for " + steps.length + " nodes");
    }
    this.delays = delays;
    this.steps = steps;
    this.chunks = chunks;
    this.queues = queues;
    this.heads = heads;
    resumes = new double[delays.length];
    Arrays.fill(resumes, Double.POSITIVE_INFINITY);
  }

  void release(int node, double time) {
    resumes[node] = Math.max(time, finish(node, heads[node]));
  }

  /** The paper's D(t). */
  int[] done(double time) {
    int[] done = new int[delays.length];
    for (int node = 0; node < done.length; node++) {
      int queue = queues[node];
      int head = heads[node];
      int count =
          time > resumes[node]
              ? head + (int) Math.min(queue - head, (time - resumes[node]) / steps[node])
              : (int) Math.max(0, Math.min(head, (time - (double) delays[node]) / steps[node]));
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
   * @param condition false for no symbols, true for all, and never false again once true
   * @param fewest a guess at how many symbols it takes
   */
  double earliest(Predicate<int[]> condition, long fewest) {
    double low = first();
    double high = Double.POSITIVE_INFINITY;
    double stride = steps[0] * Math.max(1, (double) fewest / delays.length);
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
      last = done[node] > 0 ? Math.max(last, finish(node, done[node])) : last;
    }
    return last;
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
    return next(new int[delays.length]);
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

  private double finish(int node, int count) {
    int head = heads[node];
    return count <= head
        ? (double) delays[node] + count * steps[node]
        : resumes[node] + (count - head) * steps[node];
  }
}
