package dev.outpace.coding.code.reedsolomon;

import static dev.outpace.coding.code.reedsolomon.EvaluationPoints.transformSize;

import dev.outpace.coding.field.PrimeField;
import java.util.Arrays;

/**
 * Polynomials over GF(p), by convolutions along a {@link ProductTree}: n log² n steps.
 *
 * <p>The power sums are the series of the sum of u / (1 - a x). The tree brings those fractions to
 * their common denominator D, and one product with the series of 1 / D expands the result.
 * Evaluation is the transposed map, and takes the same steps backwards.
 */
final class PrimePolynomials implements Polynomials {
  private static final PrimeField FIELD = PrimeField.INSTANCE;

  /** A product by transforms costs as much as this many plain terms for each of its points. */
  private static final int TRANSFORM_COST = 100;

  private static final int[] ONE = {1};

  final MersenneFft fft;

  PrimePolynomials(int length) {
    this.fft = new MersenneFft(2 * transformSize(length));
  }

  @Override
  public int[] locator(int[] points) {
    if (points.length > ProductTree.LEAF) {
      int half = points.length / 2;
      int[] left = locator(Arrays.copyOf(points, half));
      int[] right = locator(Arrays.copyOfRange(points, half, points.length));
      return multiply(left, right, points.length + 1);
    }
    int[] product = new int[points.length + 1];
    product[0] = 1;
    for (int i = 0; i < points.length; i++) {
      for (int j = i + 1; j > 0; j--) {
        product[j] = FIELD.subtract(product[j], FIELD.multiply(points[i], product[j - 1]));
      }
    }
    return product;
  }

  @Override
  public Step powerSums(int[] points, int count) {
    return powerSumsTimes(points, ONE, count);
  }

  /** The factor goes into the series once, which spares each codeword its longest convolution. */
  @Override
  public Step powerSumsTimes(int[] points, int[] factor, int count) {
    ProductTree tree = ProductTree.of(this, points);
    long[] series = seriesSpectrum(tree, factor, count);
    return (values, width) -> {
      long[] numerator = tree.numerator(values, 0, width);
      return residues(convolved(numerator, width, series), count * width);
    };
  }

  @Override
  public Step multiplication(int[] factor, int count) {
    int[] used = Arrays.copyOf(factor, Math.min(factor.length, count));
    long[] spectrum = fft.spectrum(used, transformSize(count + used.length - 1));
    return (input, width) -> residues(convolved(longs(input), width, spectrum), count * width);
  }

  @Override
  public Step evaluation(int[] points, int count) {
    if (points.length == 0) {
      return (coefficients, width) -> new int[0];
    }
    ProductTree tree = ProductTree.of(this, points);
    long[] series = seriesSpectrum(tree, ONE, count);
    return (coefficients, width) -> {
      long[] product = convolved(longs(coefficients), width, series);
      // The tree wants the product's last coefficients below count, one for each point.
      long[] window = new long[points.length * width];
      int taken = Math.min(count, points.length) * width;
      System.arraycopy(product, count * width - taken, window, window.length - taken, taken);
      int[] values = new int[points.length * width];
      tree.numeratorTransposed(window, values, 0, width);
      return values;
    };
  }

  /**
   * The first coefficients of factor / D, in a cycle long enough that the wanted part is not
   * wrapped.
   */
  private long[] seriesSpectrum(ProductTree tree, int[] factor, int count) {
    int[] series = {1};
    while (series.length < count) {
      // Newton's step g (2 - D g) doubles the number of right coefficients.
      int known = series.length;
      int length = Math.min(count, 2 * known);
      int[] excess = Arrays.copyOfRange(multiply(tree.denominator, series, length), known, length);
      int[] correction = multiply(series, excess, length - known);
      series = Arrays.copyOf(series, length);
      for (int i = known; i < length; i++) {
        series[i] = FIELD.subtract(0, correction[i - known]);
      }
    }
    return fft.spectrum(
        multiply(series, factor, series.length), transformSize(count + tree.size() - 1));
  }

  /** The first coefficients of the product of two single polynomials. */
  int[] multiply(int[] left, int[] right, int count) {
    int[] a = Arrays.copyOf(left, Math.min(left.length, count));
    int[] b = Arrays.copyOf(right, Math.min(right.length, count));
    int size = transformSize(a.length + b.length - 1);
    if ((long) a.length * b.length <= (long) TRANSFORM_COST * size) {
      return FIELD.product(a, b, count);
    }
    long[] data = convolved(MersenneFft.complex(a, size), 2, fft.spectrum(b, size));
    int[] product = new int[count];
    Arrays.setAll(product, degree -> degree < size ? PrimeField.reduce(data[2 * degree]) : 0);
    return product;
  }

  private long[] convolved(long[] polynomials, int width, long[] spectrum) {
    long[] data = Arrays.copyOf(polynomials, spectrum.length / 2 * width);
    fft.convolve(data, width, spectrum);
    return data;
  }

  private static long[] longs(int[] residues) {
    long[] data = new long[residues.length];
    for (int i = 0; i < data.length; i++) {
      data[i] = residues[i];
    }
    return data;
  }

  private static int[] residues(long[] data, int count) {
    int[] residues = new int[count];
    for (int i = 0; i < count; i++) {
      residues[i] = PrimeField.reduce(data[i]);
    }
    return residues;
  }
}
