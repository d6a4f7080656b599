package dev.outpace.cli.model;

import dev.outpace.coding.numbers.Field;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Y, as a command got it.
 *
 * @param columns an array for each vector
 * @param single whether X was a vector and not a matrix
 */
@SuppressWarnings("ArrayRecordComponent") // Large, and never compared.
record Answers(double[][] columns, Field field, boolean single, long wallNanos) {
  int rows() {
    return columns[0].length;
  }

  /** An entry as it should be printed: without a fraction, where the field has none. */
  Number value(int vector, int row) {
    double value = columns[vector][row];
    if (field == Field.REAL) {
      return value;
    }
    return (long) value;
  }

  /** The rows with the largest values, from the largest down; of equals, the first. */
  List<Integer> best(int vector, int count) {
    double[] y = columns[vector];
    Comparator<Integer> worstFirst =
        Comparator.<Integer>comparingDouble(row -> y[row] + 0.0)
            .thenComparing(Comparator.reverseOrder());
    PriorityQueue<Integer> kept = new PriorityQueue<>(worstFirst);
    for (int row = 0; row < y.length; row++) {
      kept.add(row);
      if (kept.size() > count) {
        kept.remove();
      }
    }
    return kept.stream().sorted(worstFirst.reversed()).toList();
  }
}
