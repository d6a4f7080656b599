package dev.outpace.coding.code.reedsolomon;

import dev.outpace.coding.field.PrimeField;
import java.util.Arrays;

/**
 * Adds up the fractions u / (1 - a x) over some points a of GF(p), half by half. The denominators
 * depend on the points alone, so they are worked out once for all codewords.
 *
 * <p>Data holds {@code width} codewords side by side, partly reduced as in {@link MersenneFft}.
 */
abstract sealed class ProductTree {
  /** Up to this many points, a plain matrix is quicker than transforms. */
  static final int LEAF = 32;

  /** The product of 1 - a x, lowest coefficient first. */
  final int[] denominator;

  private ProductTree(int[] denominator) {
    this.denominator = denominator;
  }

  static ProductTree of(PrimePolynomials polynomials, int[] points) {
    if (points.length <= LEAF) {
      return new Leaf(points, polynomials.locator(points));
    }
    // A power of two on the left fills its transforms, which an even split would pad.
    int half = Integer.highestOneBit(points.length - 1);
    return new Branch(
        polynomials,
        of(polynomials, Arrays.copyOf(points, half)),
        of(polynomials, Arrays.copyOfRange(points, half, points.length)));
  }

  /** The number of points, and of coefficients in a numerator. */
  final int size() {
    return denominator.length - 1;
  }

  /** The numerator of the sum, for the values u that start at point {@code first}. */
  abstract long[] numerator(int[] values, int first, int width);

  /** The transposed map. It takes one entry for each coefficient of a numerator, highest first. */
  abstract void numeratorTransposed(long[] entries, int[] values, int first, int width);

  private static final class Branch extends ProductTree {
    private final MersenneFft fft;
    private final ProductTree left;
    private final ProductTree right;
    private final int cycle;
    private final long[] leftSpectrum;
    private final long[] rightSpectrum;

    Branch(PrimePolynomials polynomials, ProductTree left, ProductTree right) {
      super(
          polynomials.multiply(
              left.denominator, right.denominator, left.size() + right.size() + 1));
      this.fft = polynomials.fft;
      this.left = left;
      this.right = right;
      this.cycle = 2 * left.size();
      this.leftSpectrum = fft.spectrum(left.denominator, cycle);
      this.rightSpectrum = fft.spectrum(right.denominator, cycle);
    }

    /** Each half's numerator times the other's denominator. */
    @Override
    long[] numerator(int[] values, int first, int width) {
      long[] sum = Arrays.copyOf(left.numerator(values, first, width), cycle * width);
      long[] term =
          Arrays.copyOf(right.numerator(values, first + left.size(), width), cycle * width);
      fft.transform(sum, width);
      fft.transform(term, width);
      MersenneFft.multiply(sum, width, rightSpectrum);
      MersenneFft.multiply(term, width, leftSpectrum);
      MersenneFft.add(sum, term);
      fft.transformBack(sum, width);
      return Arrays.copyOf(sum, size() * width);
    }

    /** Each half gets the middle of a product, which what wraps round the cycle does not reach. */
    @Override
    void numeratorTransposed(long[] entries, int[] values, int first, int width) {
      long[] forLeft = Arrays.copyOf(entries, cycle * width);
      fft.transform(forLeft, width);
      long[] forRight = forLeft.clone();
      left.numeratorTransposed(middle(forLeft, rightSpectrum, left, width), values, first, width);
      right.numeratorTransposed(
          middle(forRight, leftSpectrum, right, width), values, first + left.size(), width);
    }

    private long[] middle(long[] transformed, long[] spectrum, ProductTree half, int width) {
      MersenneFft.multiply(transformed, width, spectrum);
      fft.transformBack(transformed, width);
      return Arrays.copyOfRange(transformed, (size() - half.size()) * width, size() * width);
    }
  }

  private static final class Leaf extends ProductTree {
    private static final PrimeField FIELD = PrimeField.INSTANCE;

    /** Row i holds the coefficients of the denominator without the factor of point i. */
    private final int[] cofactors;

    Leaf(int[] points, int[] denominator) {
      super(denominator);
      int size = points.length;
      cofactors = new int[size * size];
      for (int i = 0; i < size; i++) {
        for (int j = 0, carried = 0; j < size; j++) {
          carried = FIELD.add(denominator[j], FIELD.multiply(carried, points[i]));
          cofactors[i * size + j] = carried;
        }
      }
    }

    @Override
    long[] numerator(int[] values, int first, int width) {
      int size = size();
      long[] numerator = new long[size * width];
      int[] column = new int[size];
      for (int c = 0; c < width; c++) {
        for (int i = 0; i < size; i++) {
          column[i] = values[(first + i) * width + c];
        }
        for (int j = 0; j < size; j++) {
          numerator[j * width + c] = PrimeField.dot(column, 0, cofactors, j, size, size);
        }
      }
      return numerator;
    }

    @Override
    void numeratorTransposed(long[] entries, int[] values, int first, int width) {
      int size = size();
      int[] column = new int[size];
      for (int c = 0; c < width; c++) {
        for (int j = 0; j < size; j++) {
          column[j] = PrimeField.reduce(entries[(size - 1 - j) * width + c]);
        }
        for (int i = 0; i < size; i++) {
          values[(first + i) * width + c] = PrimeField.dot(column, 0, cofactors, i * size, 1, size);
        }
      }
    }
  }
}
