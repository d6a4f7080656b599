package dev.outpace.coding.code.accumulate;

import dev.outpace.coding.code.inactivation.Adjacency;
import dev.outpace.coding.code.inactivation.SparseRows;
import dev.outpace.coding.matrix.PrimeMatrix;
import java.util.Arrays;

/**
 * The stretches of the chain that lie between the cuts of received parity rows, and hold a missing
 * row. The difference of the two parity rows is the stretch's sum. Less the rows that arrived, it
 * is an equation in the missing ones, each of which is in one equation of every list.
 */
final class Stretches {
  private static final int ABSENT = -1;

  /** The places whose running sums are held at once. */
  private static final int STEP = 1024;

  private final Chain chain;

  /** Where each stretch begins in the chain, and where it ends. They never fall. */
  private final int[] bounds;

  // Where the parity rows at a stretch's two ends are among the received.
  private final int[] before;
  private final int[] after;

  private final int[] termStarts;
  private final int[] terms;
  private final int unknowns;
  private int count;

  /**
   * Walks the chain once.
   *
   * @param places for each symbol, where it is among the received; for a missing source symbol, the
   *     complement of its number among the missing; for a missing parity symbol, a negative number
   */
  Stretches(Chain chain, int[] places, int unknowns, int parity) {
    this.chain = chain;
    this.unknowns = unknowns;
    bounds = new int[2 * parity];
    before = new int[parity];
    after = new int[parity];
    termStarts = new int[parity + 1];
    terms = new int[AccumulateSpec.REPEATS * unknowns + 1];
    int previous = ABSENT;
    for (int symbol : chain.parityInOrder) {
      if (places[symbol] >= 0) {
        boolean first = previous == ABSENT || chain.cut(previous) <= chain.start(symbol);
        bounds[2 * count] = first ? chain.start(symbol) : chain.cut(previous);
        bounds[2 * count + 1] = chain.cut(symbol);
        before[count] = first ? ABSENT : places[previous];
        after[count] = places[symbol];
        keepIfUseful(places);
        previous = symbol;
      }
    }
  }

  private void keepIfUseful(int[] places) {
    int end = termStarts[count];
    for (int at = bounds[2 * count]; at < bounds[2 * count + 1]; at++) {
      // Writing every entry, and moving on only after a missing one, needs no branch.
      int place = places[chain.rows[at]];
      terms[end] = ~place;
      end += place >>> 31;
    }
    if (end > termStarts[count]) {
      termStarts[++count] = end;
    }
  }

  /** For each stretch, the missing rows in it. */
  SparseRows equations() {
    return new SparseRows(
        unknowns, new Adjacency(Arrays.copyOf(termStarts, count + 1), terms), null);
  }

  /** The places of the chain, which planning and each vector walk. */
  long length() {
    return chain.rows.length;
  }

  /**
   * The right sides of the equations, with a column for each vector.
   *
   * @param received a row for each vector
   * @param source the same for the source rows, in order, with zeros for the missing ones
   */
  PrimeMatrix sums(PrimeMatrix received, PrimeMatrix source) {
    PrimeMatrix sums = new PrimeMatrix(count, received.rows());
    long[] running = new long[STEP + 1];
    long[] atBounds = new long[2 * count];
    for (int vector = 0; vector < received.rows(); vector++) {
      sumUpToBounds(source.values(), vector * source.cols(), running, atBounds);
      for (int i = 0; i < count; i++) {
        long earlier = before[i] == ABSENT ? 0 : received.get(vector, before[i]);
        long known = atBounds[2 * i + 1] - atBounds[2 * i];
        sums.set(i, vector, PrimeMatrix.residue(received.get(vector, after[i]) - earlier - known));
      }
    }
    return sums;
  }

  /** A loop for each stretch would be short, and the processor would mispredict every end. */
  private void sumUpToBounds(int[] values, int origin, long[] running, long[] atBounds) {
    long sum = 0;
    for (int first = 0, next = 0; next < atBounds.length; first += STEP) {
      int steps = Math.min(STEP, chain.rows.length - first);
      running[0] = sum;
      for (int i = 0; i < steps; i++) {
        sum += values[origin + chain.rows[first + i]];
        running[i + 1] = sum;
      }
      for (; next < atBounds.length && bounds[next] <= first + steps; next++) {
        atBounds[next] = running[bounds[next] - first];
      }
    }
  }
}
