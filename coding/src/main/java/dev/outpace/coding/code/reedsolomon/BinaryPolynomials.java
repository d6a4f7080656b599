package dev.outpace.coding.code.reedsolomon;

import static dev.outpace.coding.code.reedsolomon.EvaluationPoints.transformSize;

import dev.outpace.coding.field.BinaryField;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Polynomials over GF(2^16), by a change of basis and the additive FFT: n log² n steps. */
final class BinaryPolynomials implements Polynomials {
  /** The field has only 2^16 points to transform on, so longer factors are cut into pieces. */
  private static final int PIECE = 1 << 15;

  private final BinaryField field;
  private final EvaluationPoints code;
  private final AdditiveFft fft;
  private final SubspaceBasis basis;

  /** The transform size that holds all the code's points. */
  private final int size;

  /** Tells the transform to skip no point. */
  private final int[] everyPoint;

  BinaryPolynomials(BinaryField field, EvaluationPoints code, int length) {
    this.field = field;
    this.code = code;
    this.size = transformSize(length);
    this.fft = new AdditiveFft(field, Math.min(2 * size, 2 * PIECE));
    this.basis = new SubspaceBasis(field, fft.size());
    this.everyPoint = IntStream.rangeClosed(0, fft.size()).toArray();
  }

  /**
   * Read backwards it is the product of x - a, whose values are weights. This interpolates those.
   */
  @Override
  public int[] locator(int[] points) {
    int count = points.length + 1;
    int[] values = code.weights(points, Arrays.copyOf(everyPoint, transformSize(count)));
    char[] data = widened(values, 0, values.length, values.length);
    Arrays.stream(points).filter(point -> point < data.length).forEach(point -> data[point] = 0);
    toCoefficients(data, count, 1);
    return IntStream.range(0, count).map(i -> data[count - 1 - i]).toArray();
  }

  /**
   * The matrix of a^j is the transpose of the one that evaluates, so this is evaluation reversed.
   */
  @Override
  public Step powerSums(int[] points, int count) {
    int[] given = AdditiveFft.countsBelow(points, size);
    return (values, width) -> {
      char[] data = new char[size * width];
      for (int i = 0; i < points.length; i++) {
        for (int c = 0; c < width; c++) {
          data[points[i] * width + c] = (char) values[i * width + c];
        }
      }
      int[] tables = new int[BinaryField.SCRATCH];
      fft.evaluateTransposed(data, width, 0, size, given, tables);
      basis.fromPowersTransposed(data, count, width, tables);
      int[] sums = new int[count * width];
      add(sums, 0, data, sums.length);
      return sums;
    };
  }

  @Override
  public Step multiplication(int[] factor, int count) {
    int factorLength = Math.min(factor.length, count);
    int points = transformSize(Math.min(PIECE, count) + Math.min(PIECE, factorLength) - 1);
    char[][] factorValues = new char[(factorLength + PIECE - 1) / PIECE][];
    Arrays.setAll(factorValues, i -> pieceValues(factor, i * PIECE, factorLength, 1, points));
    return (input, width) -> {
      int[] product = new int[count * width];
      for (int first = 0; first < count; first += PIECE) {
        char[] values = pieceValues(input, first, count, width, points);
        for (int i = 0, at = first; i < factorValues.length && at < count; i++, at += PIECE) {
          char[] data = values.clone();
          for (int point = 0; point < points; point++) {
            field.scale(data, point * width, width, factorValues[i][point]);
          }
          int length = Math.min(points, count + factorLength - 1 - at);
          toCoefficients(data, length, width);
          add(product, at * width, data, Math.min(length, count - at) * width);
        }
      }
      return product;
    };
  }

  @Override
  public Step evaluation(int[] points, int count) {
    int[] needed = AdditiveFft.countsBelow(points, size);
    return (coefficients, width) -> {
      char[] data = new char[size * width];
      for (int i = 0; i < count; i++) {
        for (int c = 0; c < width; c++) {
          data[(count - 1 - i) * width + c] = (char) coefficients[i * width + c];
        }
      }
      toValues(data, count, width, needed);
      int[] values = new int[points.length * width];
      for (int i = 0; i < points.length; i++) {
        for (int c = 0; c < width; c++) {
          values[i * width + c] = data[points[i] * width + c];
        }
      }
      return values;
    };
  }

  /** The values at the first points of the piece that starts at coefficient {@code first}. */
  private char[] pieceValues(int[] coefficients, int first, int count, int width, int points) {
    int length = Math.min(PIECE, count - first);
    char[] data = widened(coefficients, first * width, length * width, points * width);
    toValues(data, length, width, everyPoint);
    return data;
  }

  private void toValues(char[] data, int count, int width, int[] needed) {
    int[] tables = new int[BinaryField.SCRATCH];
    basis.fromPowers(data, count, width, tables);
    fft.evaluate(data, width, 0, data.length / width, needed, tables);
  }

  /** The polynomials must have no more than {@code count} coefficients. */
  private void toCoefficients(char[] data, int count, int width) {
    int[] tables = new int[BinaryField.SCRATCH];
    fft.interpolate(data, width, 0, data.length / width, everyPoint, tables);
    basis.toPowers(data, count, width, tables);
  }

  /** Some elements, and zeros after them up to a length. */
  private static char[] widened(int[] elements, int from, int count, int length) {
    char[] data = new char[length];
    for (int i = 0; i < count; i++) {
      data[i] = (char) elements[from + i];
    }
    return data;
  }

  private static void add(int[] sums, int at, char[] terms, int count) {
    for (int i = 0; i < count; i++) {
      sums[at + i] ^= terms[i];
    }
  }
}
