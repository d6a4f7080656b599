package dev.outpace.coding.model;

import dev.outpace.coding.policy.Steering;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** When each node finishes each symbol of its queue in one request. Times are in nanoseconds. */
final class Timeline {
  /** Symbols that a node computes without a halt, from this moment on. */
  private record Stretch(double start, int from, int to, @Nullable Stretch before) {}

  private static final Stretch NOT_STARTED = new Stretch(Double.NEGATIVE_INFINITY, 0, 0, null);

  private final double[] steps;

  /** How many symbols each node sends at a time. A symbol counts once it is sent. */
  private final int[] chunks;

  private final Stretch[] latest;

  /**
   * Makes a timeline in which no node has been given anything to do.
   *
   * @param steps the time of one symbol on each node
   * @param chunks the symbols in a message of each node; a halt ends a message early
   */
  Timeline(double[] steps, int[] chunks) {
    this.steps = steps;
    this.chunks = chunks;
    latest = new Stretch[steps.length];
    Arrays.fill(latest, NOT_STARTED);
  }

  /** Lets a node go on to this limit: without a halt if it is at work, and else from this time. */
  void extend(int node, int limit, double time) {
    Stretch last = latest[node];
    latest[node] =
        time < end(node)
            ? new Stretch(last.start(), last.from(), limit, last.before())
            : new Stretch(time, last.to(), limit, last);
  }

  int limit(int node) {
    return latest[node].to();
  }

  /** When a node reaches its limit. */
  double end(int node) {
    return finish(node, latest[node], limit(node));
  }

  /** Equation (2): Dj(t) = min(⌊(t - Λj)⁺ / δ⌋, the length of the queue). */
  int[] done(double time) {
    int[] done = new int[latest.length];
    for (int node = 0; node < done.length; node++) {
      Stretch stretch = latest[node];
      while (stretch.start() > time) {
        stretch = Objects.requireNonNull(stretch.before());
      }
      int from = stretch.from();
      int to = stretch.to();
      int count = from + (int) Math.min(to - from, (time - stretch.start()) / steps[node]);
      // The division may round the other way than the multiplication in finish.
      while (count < to && finish(node, stretch, count + 1) <= time) {
        count++;
      }
      while (count > from && finish(node, stretch, count) > time) {
        count--;
      }
      done[node] = chunks[node] == 1 || count == to ? count : count - (count - from) % chunks[node];
    }
    return done;
  }

  /** Tells a batch's policy what has arrived by this time. */
  void report(Steering steering, double time) {
    int[] done = done(time);
    for (int node = 0; node < done.length; node++) {
      steering.arrived(node, done[node], (long) Math.ceil(last(done, node)));
    }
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
    double stride = steps[0] * Math.max(1, (double) fewest / latest.length);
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
    return done[node] > 0 ? finish(node, holding(node, done[node]), done[node]) : -1;
  }

  /** When the first symbol beyond {@code done} is finished; infinite if there is none. */
  double next(int[] done) {
    double next = Double.POSITIVE_INFINITY;
    for (int node = 0; node < done.length; node++) {
      if (done[node] < limit(node)) {
        Stretch stretch = holding(node, done[node] + 1);
        next =
            Math.min(
                next, finish(node, stretch, Math.min(done[node] + chunks[node], stretch.to())));
      }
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
    return next(new int[latest.length]);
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

  /** The stretch in which a node finishes its symbol number {@code count}, from 1. */
  private Stretch holding(int node, int count) {
    Stretch stretch = latest[node];
    while (count <= stretch.from()) {
      stretch = Objects.requireNonNull(stretch.before());
    }
    return stretch;
  }

  private double finish(int node, Stretch stretch, int count) {
    return stretch.start() + (count - stretch.from()) * steps[node];
  }
}
