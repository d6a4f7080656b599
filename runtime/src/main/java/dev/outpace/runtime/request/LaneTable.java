package dev.outpace.runtime.request;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.numbers.Lanes;
import dev.outpace.coding.numbers.RoundingNotice;
import dev.outpace.coding.numbers.Scaling;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A request's vectors as one run of lanes, and the way from their products to the answers. A lane
 * is a vector as field elements, or one of its digits where its numbers are large. So a query,
 * which is any stretch of the run, may hold only a part of a vector. Safe for many threads.
 */
final class LaneTable {
  private final Scaling scaling;
  private final Caller caller;
  private final Lanes[] vectors;
  private final ObjIntConsumer<double[]> answers;
  private final RoundingNotice rounding;

  /** The first lane of each vector, and then the number of lanes. */
  private final int[] starts;

  // The products of vectors that span queries, while some are missing. Under this object's lock.
  private final @Nullable Matrix[] gathered;
  private final int[] lanesGathered;

  LaneTable(Scaling scaling, Caller caller) {
    this.scaling = scaling;
    this.caller = caller;
    vectors = new Lanes[caller.vectors()];
    starts = new int[vectors.length + 1];
    for (int vector = 0; vector < vectors.length; vector++) {
      vectors[vector] = caller.split(scaling, vector);
      starts[vector + 1] = starts[vector] + vectors[vector].matrix().rows();
    }
    answers = caller.newAnswers(scaling);
    rounding = new RoundingNotice(scaling);
    gathered = new Matrix[vectors.length];
    lanesGathered = new int[vectors.length];
  }

  int lanes() {
    return starts[vectors.length];
  }

  int mostLanesOfOneVector() {
    return Arrays.stream(vectors).mapToInt(vector -> vector.matrix().rows()).max().orElse(1);
  }

  /** The lanes from {@code from} up to but not including {@code to}, not to be written to. */
  Matrix stack(int from, int to) {
    int first = vectorOf(from);
    if (starts[first] == from && starts[first + 1] == to) {
      return vectors[first].matrix();
    }
    Matrix stack = scaling.field().arithmetic().zeros(to - from, scaling.cols());
    for (int vector = first; starts[vector] < to; vector++) {
      int begin = Math.max(from, starts[vector]);
      int end = Math.min(to, starts[vector + 1]);
      stack.copyRows(begin - from, vectors[vector].matrix(), begin - starts[vector], end - begin);
    }
    return stack;
  }

  /** Takes the products of lanes from {@code from} on, and returns how many answers that stored. */
  int take(int from, Matrix products) {
    int stored = 0;
    double[] y = new double[scaling.rows()];
    int end = from + products.rows();
    for (int vector = vectorOf(from); starts[vector] < end; vector++) {
      boolean within = starts[vector] >= from && starts[vector + 1] <= end;
      Matrix holder = within ? products : gather(vector, from, products);
      if (holder != null) {
        scaling.combine(vectors[vector], holder, within ? starts[vector] - from : 0, y);
        rounding.check(vector, vectors[vector], y);
        answers.accept(y, vector);
        stored++;
      }
    }
    return stored;
  }

  /** What the user should know of the answers, once all are stored. */
  Optional<String> notice() {
    return rounding.text(caller::name);
  }

  /** The products of all of a vector's lanes, if the last of them are among these. */
  private @Nullable Matrix gather(int vector, int from, Matrix products) {
    int lanes = starts[vector + 1] - starts[vector];
    int begin = Math.max(from, starts[vector]);
    int count = Math.min(from + products.rows(), starts[vector + 1]) - begin;

    synchronized (this) {
      Matrix own = gathered[vector];
      own = own != null ? own : products.arithmetic().zeros(lanes, products.cols());
      own.copyRows(begin - starts[vector], products, begin - from, count);
      lanesGathered[vector] += count;
      boolean complete = lanesGathered[vector] == lanes;
      gathered[vector] = complete ? null : own;
      return complete ? own : null;
    }
  }

  private int vectorOf(int lane) {
    int found = Arrays.binarySearch(starts, lane);
    return found >= 0 ? found : -found - 2;
  }
}
