package dev.outpace.coding.code.lt;

import dev.outpace.coding.matrix.BitMatrix;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;
import org.jspecify.annotations.Nullable;

/**
 * A list of LT symbols, each read as an equation: its received row equals the sum of its
 * neighbours' rows. The residual of an equation is the left side less the right.
 */
final class Equations {
  private static final int FROM = 0;
  private static final int TO = 1;
  private static final int ROW = 2;
  private static final int TARGET = 3;
  private static final int FIELDS = 4;

  private final Adjacency neighbours;
  private final int[] steps;
  private int end;
  private long terms;

  Equations(Adjacency neighbours, int capacity) {
    this.neighbours = neighbours;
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

  /** The equations with these indices, whose targets are 0, 1, 2 and so on. */
  Equations select(int[] indices) {
    Equations chosen = new Equations(neighbours, indices.length);
    for (int i = 0; i < indices.length; i++) {
      int step = indices[i] * FIELDS;
      chosen.append(steps[step + FROM], steps[step + TO], steps[step + ROW], i);
    }
    return chosen;
  }

  /**
   * Adds each residual in turn to its target row. Where {@code targets} is {@code source} and each
   * target is among its equation's neighbours, this solves for the targets whatever they held.
   *
   * @param received null stands for zeros
   */
  void addResiduals(Matrix targets, Matrix source, @Nullable Matrix received) {
    if (source instanceof BitMatrix bits) {
      long[] out = ((BitMatrix) targets).words();
      long[] in = received == null ? null : ((BitMatrix) received).words();
      int word = 0;
      for (; word + 4 <= bits.stride(); word += 4) {
        addFourWords(out, bits.words(), in, bits.stride(), word);
      }
      if (bits.stride() == 1 && in != null) {
        addSingleWords(out, bits.words(), in);
        return;
      }
      for (; word < bits.stride(); word++) {
        addOneWord(out, bits.words(), in, bits.stride(), word);
      }
    } else {
      addResidues(
          ((PrimeMatrix) targets).values(),
          ((PrimeMatrix) source).values(),
          received == null ? null : ((PrimeMatrix) received).values(),
          source.cols());
    }
  }

  /** As {@link #addResiduals(Matrix, Matrix, Matrix)} with zeros received, on a strip. */
  void addResiduals(int[][] targets, ResidueStrips source) {
    int[] sum = new int[source.width];
    for (int step = 0; step < end; step += FIELDS) {
      source.sum(neighbours.items, steps[step + FROM], steps[step + TO], sum);
      ResidueStrips.subtract(targets[steps[step + TARGET]], sum);
    }
  }

  /** Most symbols have at most four neighbours, and take no branch that depends on how many. */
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

  private void addOneWord(
      long[] targets, long[] source, long @Nullable [] received, int stride, int word) {
    int[] items = neighbours.items;
    for (int step = 0; step < end; step += FIELDS) {
      long sum = received == null ? 0 : received[steps[step + ROW] * stride + word];
      for (int at = steps[step + FROM], to = steps[step + TO]; at < to; at++) {
        sum ^= source[items[at] * stride + word];
      }
      targets[steps[step + TARGET] * stride + word] ^= sum;
    }
  }

  private void addFourWords(
      long[] targets, long[] source, long @Nullable [] received, int stride, int word) {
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
      targets[target] ^= first;
      targets[target + 1] ^= second;
      targets[target + 2] ^= third;
      targets[target + 3] ^= fourth;
      if (received != null) {
        int from = steps[step + ROW] * stride + word;
        for (int i = 0; i < 4; i++) {
          targets[target + i] ^= received[from + i];
        }
      }
    }
  }

  private void addResidues(int[] targets, int[] source, int @Nullable [] received, int cols) {
    long[] sums = new long[cols];
    for (int step = 0; step < end; step += FIELDS) {
      sumRows(source, steps[step + FROM], steps[step + TO], sums);
      int target = steps[step + TARGET] * cols;
      int from = steps[step + ROW] * cols;
      for (int col = 0; col < cols; col++) {
        long value = received == null ? 0 : received[from + col];
        targets[target + col] = PrimeMatrix.residue(targets[target + col] + value - sums[col]);
      }
    }
  }

  /** Adds up the rows of some neighbours, four at a time. */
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
