package dev.outpace.coding.code.inactivation;

import dev.outpace.coding.field.PrimeField;
import dev.outpace.coding.matrix.BitMatrix;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A list of coded symbols, each read as an equation: its received row equals the weighted sum of
 * its neighbours' rows. The residual of an equation is the left side less the right. Every equation
 * has at least one term.
 */
final class Equations {
  private static final int FROM = 0;
  private static final int TO = 1;
  private static final int ROW = 2;
  private static final int TARGET = 3;
  private static final int FIELDS = 4;

  private final SparseRows matrix;
  private final Adjacency neighbours;
  private final int[] steps;

  /** A factor for each residual, or null for none. */
  private int @Nullable [] scales;

  private int end;
  private long terms;

  Equations(SparseRows matrix, int capacity) {
    this.matrix = matrix;
    this.neighbours = matrix.lists();
    this.steps = new int[capacity * FIELDS];
  }

  /**
   * Appends the equation of a symbol.
   *
   * @param row where its value is among the received rows
   * @param target the row that its residual is added to
   */
  void add(int symbol, int row, int target) {
    append(neighbours.starts[symbol], neighbours.starts[symbol + 1], row, target);
  }

  private void append(int from, int to, int row, int target) {
    steps[end + FROM] = from;
    steps[end + TO] = to;
    steps[end + ROW] = row;
    steps[end + TARGET] = target;
    end += FIELDS;
    terms += to - from;
  }

  int count() {
    return end / FIELDS;
  }

  /** The total degree, which is the number of subtractions in one column of all residuals. */
  long terms() {
    return terms;
  }

  /** Where an equation's terms start in the matrix. */
  int from(int index) {
    return steps[index * FIELDS + FROM];
  }

  int to(int index) {
    return steps[index * FIELDS + TO];
  }

  int row(int index) {
    return steps[index * FIELDS + ROW];
  }

  int target(int index) {
    return steps[index * FIELDS + TARGET];
  }

  int scale(int index) {
    return scales == null ? 1 : scales[index];
  }

  /**
   * Divides each equation by the weight of its target, which must be among its terms. A weighted
   * matrix lists its terms in order.
   */
  void scaleToTargets() {
    if (matrix.weights() != null) {
      int[] pivots = new int[count()];
      for (int i = 0; i < pivots.length; i++) {
        pivots[i] = matrix.weight(Arrays.binarySearch(neighbours.items, from(i), to(i), target(i)));
      }
      scales = PrimeField.INSTANCE.inverses(pivots);
    }
  }

  /** The equations with these indices. */
  Equations select(int[] indices) {
    Equations chosen = new Equations(matrix, indices.length);
    for (int index : indices) {
      chosen.append(from(index), to(index), row(index), target(index));
    }
    chosen.scales = scales == null ? null : Arrays.stream(indices).map(this::scale).toArray();
    return chosen;
  }

  /**
   * Adds each residual in turn to its target row. Where {@code targets} is {@code source} and each
   * target is among its equation's neighbours, this solves for the targets whatever they held.
   */
  void addResiduals(Matrix targets, Matrix source, Matrix received) {
    if (source instanceof BitMatrix bits) {
      long[] out = ((BitMatrix) targets).words();
      long[] in = ((BitMatrix) received).words();
      if (bits.stride() == 1) {
        addSingleWords(out, bits.words(), in);
        return;
      }
      int word = 0;
      for (; word + 4 <= bits.stride(); word += 4) {
        addFourWords(out, bits.words(), in, bits.stride(), word);
      }
      for (; word < bits.stride(); word++) {
        addOneWord(out, bits.words(), in, bits.stride(), word);
      }
    } else {
      addResidues(
          ((PrimeMatrix) targets).values(),
          ((PrimeMatrix) source).values(),
          ((PrimeMatrix) received).values(),
          source.cols());
    }
  }

  /**
   * Most symbols have at most four neighbours, and take no branch that depends on how many. The
   * shift by 31 makes a mask that is all ones if that neighbour exists. If not, the first neighbour
   * is read again and masked to zero.
   */
  private void addSingleWords(long[] targets, long[] source, long[] received) {
    int[] items = neighbours.items;
    for (int step = 0; step < end; step += FIELDS) {
      int from = steps[step + FROM];
      int to = steps[step + TO];
      int second = (from + 1 - to) >> 31;
      int third = (from + 2 - to) >> 31;
      int fourth = (from + 3 - to) >> 31;
      long sum =
          received[steps[step + ROW]]
              ^ source[items[from]]
              ^ (source[items[from + (1 & second)]] & second)
              ^ (source[items[from + (2 & third)]] & third)
              ^ (source[items[from + (3 & fourth)]] & fourth);
      for (int at = from + 4; at < to; at++) {
        sum ^= source[items[at]];
      }
      targets[steps[step + TARGET]] ^= sum;
    }
  }

  private void addOneWord(long[] targets, long[] source, long[] received, int stride, int word) {
    int[] items = neighbours.items;
    for (int step = 0; step < end; step += FIELDS) {
      long sum = received[steps[step + ROW] * stride + word];
      for (int at = steps[step + FROM], to = steps[step + TO]; at < to; at++) {
        sum ^= source[items[at] * stride + word];
      }
      targets[steps[step + TARGET] * stride + word] ^= sum;
    }
  }

  private void addFourWords(long[] targets, long[] source, long[] received, int stride, int word) {
    int[] items = neighbours.items;
    for (int step = 0; step < end; step += FIELDS) {
      long first = 0;
      long second = 0;
      long third = 0;
      long fourth = 0;
      for (int at = steps[step + FROM], to = steps[step + TO]; at < to; at++) {
        int from = items[at] * stride + word;
        first ^= source[from];
        second ^= source[from + 1];
        third ^= source[from + 2];
        fourth ^= source[from + 3];
      }
      int target = steps[step + TARGET] * stride + word;
      int given = steps[step + ROW] * stride + word;
      targets[target] ^= first ^ received[given];
      targets[target + 1] ^= second ^ received[given + 1];
      targets[target + 2] ^= third ^ received[given + 2];
      targets[target + 3] ^= fourth ^ received[given + 3];
    }
  }

  private void addResidues(int[] targets, int[] source, int[] received, int cols) {
    int[] weights = matrix.weights();
    long[] sums = new long[cols];
    for (int index = 0; index < count(); index++) {
      if (weights == null) {
        sumRows(source, from(index), to(index), sums);
      } else {
        sumWeightedRows(source, weights, from(index), to(index), sums);
      }
      int target = target(index) * cols;
      int given = row(index) * cols;
      long scale = scale(index);
      for (int col = 0; col < cols; col++) {
        // One fold leaves under 2^31 + 2^22 of either sign, so the product fits a long.
        long residual = received[given + col] - sums[col];
        long folded = (residual & PrimeMatrix.MODULUS) + (residual >> 31);
        targets[target + col] = PrimeMatrix.residue(targets[target + col] + scale * folded);
      }
    }
  }

  /** As {@link #sumRows}. Four products fit in 64 unsigned bits, and 2^31 is 1 modulo p. */
  private void sumWeightedRows(int[] source, int[] weights, int from, int to, long[] sums) {
    int[] items = neighbours.items;
    int cols = sums.length;
    for (int at = from; at < to; at += 4) {
      int second = (at + 1 - to) >> 31;
      int third = (at + 2 - to) >> 31;
      int fourth = (at + 3 - to) >> 31;
      long earlier = ((long) from - at) >> 63;
      int a = items[at] * cols;
      int b = items[at + (1 & second)] * cols;
      int c = items[at + (2 & third)] * cols;
      int d = items[at + (3 & fourth)] * cols;
      long w = weights[at];
      long x = weights[at + (1 & second)] & second;
      long y = weights[at + (2 & third)] & third;
      long z = weights[at + (3 & fourth)] & fourth;
      for (int col = 0; col < cols; col++) {
        long four =
            w * source[a + col] + x * source[b + col] + y * source[c + col] + z * source[d + col];
        sums[col] = (sums[col] & earlier) + (four & PrimeMatrix.MODULUS) + (four >>> 31);
      }
    }
  }

  /** Adds up the rows of some neighbours, four at a time, with the same masks. */
  private void sumRows(int[] source, int from, int to, long[] sums) {
    int[] items = neighbours.items;
    int cols = sums.length;
    for (int at = from; at < to; at += 4) {
      int second = (at + 1 - to) >> 31;
      int third = (at + 2 - to) >> 31;
      int fourth = (at + 3 - to) >> 31;
      long earlier = ((long) from - at) >> 63;
      int a = items[at] * cols;
      int b = items[at + (1 & second)] * cols;
      int c = items[at + (2 & third)] * cols;
      int d = items[at + (3 & fourth)] * cols;
      for (int col = 0; col < cols; col++) {
        sums[col] =
            (sums[col] & earlier)
                + source[a + col]
                + (source[b + col] & second)
                + (source[c + col] & third)
                + (source[d + col] & fourth);
      }
    }
  }
}
