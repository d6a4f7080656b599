package dev.outpace.coding.code.reedsolomon;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.UncorrectableException;
import dev.outpace.coding.code.reedsolomon.Polynomials.Step;
import dev.outpace.coding.field.FiniteField;
import dev.outpace.coding.matrix.Matrix;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The errors-and-erasures Berlekamp-Massey decoder of Section III-B, for one erasure pattern. An
 * erased symbol is read as zero. With f erasures, and w(a) the weight of a point as in {@link
 * EvaluationPoints}:
 *
 * <pre>
 * syndromes   S_j  = Σ_a y(a) a^j / w(a)   for j &lt; n - k, with w over all n points
 * seed        Γ(x) = Π (1 - a x)           over the erased points
 * register    Λ(x) = Γ(x) λ(x)             λ from steps f to n - k - 1 of the iteration
 * evaluator   Ω(x) = S(x) Λ(x)             cut to the register's length
 * Forney      y(a) = received(a) - w(a) Ω*(a) / Λ*'(a)   at each root a of Λ*
 * </pre>
 *
 * <p>A star reverses a polynomial, so that its roots are the points themselves, 0 included. A
 * register seeded with Γ stays a multiple of Γ, so only λ is kept, and its discrepancies come from
 * S Γ. All codewords share Γ, its part of Forney's denominator, and the tables of each {@link
 * Step}. Safe for many threads.
 */
final class BerlekampMassey {
  /** The codewords that go through the steps together. */
  static final int WIDTH = 16;

  private final EvaluationPoints code;
  private final FiniteField field;
  private final Polynomials polynomials;
  private final int dimension;

  /** The codewords in one vector's products. */
  private final int depth;

  private final int[] received;
  private final int[] erasedSource;
  private final int erasures;
  private final int spares;
  private final int[] syndromeScales;
  private final Step syndromesTimesSeed;
  private final Step atErasedSource;

  /** w(a) / Γ*'(a), which is the weight of a among the received points. */
  private final int[] forneyScales;

  private @Nullable ErrorSearch errorSearch;

  /**
   * What all erasure patterns of one code share.
   *
   * @param syndromeScales 1 / w(a) for each point
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Tables(
      CodeSpec spec, EvaluationPoints code, Polynomials polynomials, int[] syndromeScales) {
    static Tables of(CodeSpec spec, EvaluationPoints code) {
      int[] all = IntStream.range(0, spec.symbols()).toArray();
      return new Tables(
          spec, code, code.polynomials(), code.field.inverses(code.weights(all, all)));
    }
  }

  BerlekampMassey(Tables tables, int[] symbols) {
    CodeSpec spec = tables.spec();
    this.code = tables.code();
    this.field = code.field;
    this.polynomials = tables.polynomials();
    this.dimension = spec.sourceSymbols();
    this.depth = spec.symbolRows() / field.planes();
    this.received = symbols.clone();
    boolean[] present = new boolean[spec.symbols()];
    Arrays.stream(symbols).forEach(symbol -> present[symbol] = true);
    int[] erased = IntStream.range(0, present.length).filter(i -> !present[i]).toArray();
    this.erasedSource = Arrays.stream(erased).filter(symbol -> symbol < dimension).toArray();
    this.erasures = erased.length;
    this.spares = symbols.length - dimension;
    this.syndromeScales =
        Arrays.stream(symbols).map(symbol -> tables.syndromeScales()[symbol]).toArray();
    this.syndromesTimesSeed =
        polynomials.powerSumsTimes(received, polynomials.locator(erased), erasures + spares);
    this.atErasedSource = polynomials.evaluation(erasedSource, erasures);
    this.forneyScales = code.weights(received, erasedSource);
  }

  /**
   * The source, from products with a row for each vector.
   *
   * @throws UncorrectableException if a codeword has more errors than half the spare symbols
   */
  Matrix decode(Matrix products) {
    Matrix answers =
        products.arithmetic().zeros(products.rows(), dimension * depth * field.planes());
    int codewords = products.rows() * depth;
    for (int first = 0; first < codewords; first += WIDTH) {
      int width = Math.min(WIDTH, codewords - first);
      int[] source = decode(read(products, first, width), width);
      for (int c = 0; c < width; c++) {
        int vector = (first + c) / depth;
        for (int symbol = 0, at = (first + c) % depth; symbol < dimension; symbol++, at += depth) {
          field.set(answers, vector, at, source[symbol * width + c]);
        }
      }
    }
    return answers;
  }

  private int[] read(Matrix products, int first, int width) {
    int[] values = new int[received.length * width];
    for (int c = 0; c < width; c++) {
      int vector = (first + c) / depth;
      for (int i = 0, at = (first + c) % depth; i < received.length; i++, at += depth) {
        values[i * width + c] = field.get(products, vector, at);
      }
    }
    return values;
  }

  private int[] decode(int[] values, int width) {
    int[] source = new int[dimension * width];
    for (int i = 0; i < received.length; i++) {
      if (received[i] < dimension) {
        System.arraycopy(values, i * width, source, received[i] * width, width);
      }
      for (int at = i * width; at < (i + 1) * width; at++) {
        values[at] = field.multiply(values[at], syndromeScales[i]);
      }
    }
    int[] seeded = syndromesTimesSeed.apply(values, width);
    int[][] registers = new int[width][];
    Arrays.setAll(
        registers,
        c -> ShiftRegister.shortest(field, column(seeded, width, c, erasures, erasures + spares)));
    if (Arrays.stream(registers).allMatch(taps -> taps.length == 1)) {
      fillErasures(source, Arrays.copyOf(seeded, erasures * width), width);
    } else {
      errorSearch().correct(source, seeded, registers);
    }
    return source;
  }

  /** Forney's formula where λ is 1. The roots are known, and Ω is the start of S Γ. */
  private void fillErasures(int[] source, int[] evaluators, int width) {
    int[] numerators = atErasedSource.apply(evaluators, width);
    for (int i = 0; i < erasedSource.length; i++) {
      int scale = field.subtract(0, forneyScales[i]);
      for (int c = 0; c < width; c++) {
        source[erasedSource[i] * width + c] = field.multiply(numerators[i * width + c], scale);
      }
    }
  }

  private static int[] column(int[] data, int width, int codeword, int from, int to) {
    int[] column = new int[to - from];
    Arrays.setAll(column, i -> data[(from + i) * width + codeword]);
    return column;
  }

  private synchronized ErrorSearch errorSearch() {
    if (errorSearch == null) {
      errorSearch = new ErrorSearch();
    }
    return errorSearch;
  }

  /** Chien's search and Forney's formula for codewords with errors. Few plans ever need them. */
  private final class ErrorSearch {
    /** The source symbols that are erased, then all the received ones. */
    private final int[] points =
        IntStream.concat(Arrays.stream(erasedSource), Arrays.stream(received)).toArray();

    private final int[] weights = code.weights(received, points);

    /** The coefficients of the longest polynomial. Shorter ones start with zeros. */
    private final int count = erasures + spares / 2 + 1;

    private final Step atPoints = polynomials.evaluation(points, count);

    void correct(int[] source, int[] seeded, int[][] registers) {
      int width = registers.length;
      int[] evaluators = new int[count * width];
      int[] locators = new int[count * width];
      int[] derivatives = new int[count * width];
      for (int c = 0; c < width; c++) {
        int[] taps = registers[c];
        int errors = taps.length - 1;
        if (2 * errors > spares) {
          throw new UncorrectableException(spares / 2);
        }
        int[] start = column(seeded, width, c, 0, erasures + errors);
        int[] evaluator = field.product(taps, start, start.length);
        for (int j = 0; j < evaluator.length; j++) {
          evaluators[(count - evaluator.length + j) * width + c] = evaluator[j];
        }
        for (int j = 0; j <= errors; j++) {
          locators[(count - 1 - errors + j) * width + c] = taps[j];
        }
        for (int j = 0; j < errors; j++) {
          derivatives[(count - errors + j) * width + c] = field.repeated(taps[j], errors - j);
        }
      }
      int[] numerators = atPoints.apply(evaluators, width);
      int[] values = atPoints.apply(locators, width);
      int[] slopes = atPoints.apply(derivatives, width);
      for (int c = 0; c < width; c++) {
        int[] errata = errata(column(values, width, c, 0, points.length), registers[c].length - 1);
        // By the product rule, λ* gives its value at an erasure and its slope at an error.
        int[] denominators = new int[errata.length];
        for (int i = 0; i < errata.length; i++) {
          denominators[i] = (i < erasedSource.length ? values : slopes)[errata[i] * width + c];
        }
        int[] reciprocals = field.inverses(denominators);
        for (int i = 0; i < errata.length; i++) {
          if (points[errata[i]] < dimension) {
            int scale = field.multiply(weights[errata[i]], reciprocals[i]);
            int error = field.multiply(numerators[errata[i] * width + c], scale);
            int at = points[errata[i]] * width + c;
            source[at] = field.subtract(source[at], error);
          }
        }
      }
    }

    /** Which of the points are erased or wrong. Too few roots mean that the errors are too many. */
    private int[] errata(int[] locatorValues, int errors) {
      int[] errata =
          IntStream.range(0, points.length)
              .filter(i -> i < erasedSource.length || locatorValues[i] == 0)
              .toArray();
      if (errata.length != erasedSource.length + errors) {
        throw new UncorrectableException(spares / 2);
      }
      return errata;
    }
  }
}
