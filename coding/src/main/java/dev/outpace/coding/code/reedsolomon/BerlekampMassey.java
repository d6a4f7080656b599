package dev.outpace.coding.code.reedsolomon;

import dev.outpace.coding.code.UncorrectableException;
import dev.outpace.coding.field.FiniteField;
import dev.outpace.coding.matrix.Matrix;
import java.util.Arrays;

/**
 * Corrects errors among the received symbols of a Reed-Solomon code, for one erasure pattern.
 *
 * <p>The erasure locator is folded into the parity checks once, for all columns, so the syndromes
 * are Forney's modified ones and show errors alone. A column whose syndromes are not all zero goes
 * through the locator, its roots and the error values.
 */
final class BerlekampMassey {
  private final FiniteField field;
  private final int[] points;
  private final int[] places;
  private final int[] weights;
  private final int[] inverseWeights;
  private final int spares;

  BerlekampMassey(EvaluationPoints code, ErasurePattern pattern, int spares) {
    this.field = code.field;
    this.points = pattern.symbols;
    this.places = pattern.places;
    this.weights = code.weights(points, points);
    this.inverseWeights = field.inverses(weights);
    this.spares = spares;
  }

  /**
   * Changes each column of {@code received} to the nearest codeword, and returns it.
   *
   * @param misses for each spare symbol, the codeword through the other k less the received value
   * @throws UncorrectableException if a column is outside the radius of every codeword
   */
  Matrix correct(Matrix received, Matrix misses) {
    for (int col = 0; col < received.cols(); col++) {
      int[] syndromes = syndromes(misses, col);
      if (Arrays.stream(syndromes).anyMatch(syndrome -> syndrome != 0)) {
        correctColumn(received, col, syndromes);
      }
    }
    return received;
  }

  /** Taking away a codeword changes no syndrome, and leaves only the spare symbols to add up. */
  private int[] syndromes(Matrix misses, int col) {
    int[] syndromes = new int[spares];
    for (int spare = 0, at = points.length - spares; spare < spares; spare++, at++) {
      int term = field.multiply(field.get(misses, spare, col), inverseWeights[at]);
      for (int j = 0; j < spares && term != 0; j++) {
        syndromes[j] = field.subtract(syndromes[j], term);
        term = field.multiply(term, points[at]);
      }
    }
    return syndromes;
  }

  /** Syndrome j is the sum over the errors of a^j error / weight. */
  private void correctColumn(Matrix received, int col, int[] syndromes) {
    int[] locator = locator(syndromes);
    int errors = locator.length - 1;
    int[] positions = roots(locator);
    if (2 * errors > syndromes.length || positions.length != errors) {
      throw new UncorrectableException(syndromes.length / 2);
    }
    int[] evaluator = new int[errors];
    Arrays.setAll(evaluator, j -> convolve(locator, j, syndromes, j));
    int[] errorPoints = Arrays.stream(positions).map(position -> points[position]).toArray();
    for (int position : positions) {
      // Forney's formula. The product of differences is the locator's derivative at its root.
      int derivative = field.productOfDifferences(points[position], errorPoints);
      int scaled = field.multiply(evaluate(evaluator, points[position]), field.inverse(derivative));
      int error = field.multiply(scaled, weights[position]);
      int place = places[position];
      field.set(received, place, col, field.subtract(field.get(received, place, col), error));
    }
  }

  /** The taps of the shortest shift register that generates the syndromes; the first is 1. */
  private int[] locator(int[] syndromes) {
    int[] current = {1};
    int[] previous = {1};
    int previousDiscrepancy = 1;
    int shift = 1;
    for (int step = 0; step < syndromes.length; step++, shift++) {
      int length = current.length - 1;
      int discrepancy = convolve(current, length, syndromes, step);
      if (discrepancy == 0) {
        continue;
      }
      boolean grows = 2 * length <= step;
      int[] next = grows ? Arrays.copyOf(current, step + 2 - length) : current;
      int factor = field.multiply(discrepancy, field.inverse(previousDiscrepancy));
      for (int i = 0; i < previous.length; i++) {
        next[i + shift] = field.subtract(next[i + shift], field.multiply(factor, previous[i]));
      }
      if (grows) {
        previous = current;
        previousDiscrepancy = discrepancy;
        shift = 0;
      }
      current = next;
    }
    return current;
  }

  /** Chien's search, over the received positions only. */
  private int[] roots(int[] locator) {
    int[] found = new int[locator.length - 1];
    int count = 0;
    for (int position = 0; position < points.length && count < found.length; position++) {
      if (evaluate(locator, points[position]) == 0) {
        found[count++] = position;
      }
    }
    return Arrays.copyOf(found, count);
  }

  /** The sum of {@code taps[i] * syndromes[step - i]} for i from 0 to {@code lastTap}. */
  private int convolve(int[] taps, int lastTap, int[] syndromes, int step) {
    int sum = 0;
    for (int i = 0; i <= lastTap; i++) {
      sum = field.add(sum, field.multiply(taps[i], syndromes[step - i]));
    }
    return sum;
  }

  /** Reads the highest coefficient first, so the locator's roots are the points themselves. */
  private int evaluate(int[] coefficients, int point) {
    int value = 0;
    for (int coefficient : coefficients) {
      value = field.add(field.multiply(value, point), coefficient);
    }
    return value;
  }
}
