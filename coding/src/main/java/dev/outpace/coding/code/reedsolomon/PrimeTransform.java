package dev.outpace.coding.code.reedsolomon;

import dev.outpace.coding.field.PrimeField;
import dev.outpace.coding.matrix.PrimeMatrix;
import java.util.Arrays;
import java.util.IntSummaryStatistics;

/**
 * Interpolation over GF(p) in n log n steps. The Cauchy product is a convolution with the sequence
 * 1 / d. That sequence is real, so two codewords travel as one complex one.
 */
final class PrimeTransform implements Interpolation {
  /** Codewords that are transformed together. */
  private static final int WIDTH = 16;

  private final Side from;
  private final Side to;
  private final int size;
  private final MersenneFft fft;
  private final long[] spectrum;

  PrimeTransform(PrimePoints points, Side from, Side to) {
    this.from = from;
    this.to = to;
    this.size = size(from.symbols(), to.symbols());
    this.fft = new MersenneFft(size);
    int[] reciprocals = new int[size];
    IntSummaryStatistics known = Arrays.stream(from.symbols()).summaryStatistics();
    IntSummaryStatistics wanted = Arrays.stream(to.symbols()).summaryStatistics();
    for (int d = wanted.getMin() - known.getMax(); d <= wanted.getMax() - known.getMin(); d++) {
      reciprocals[d & (size - 1)] = d == 0 ? 0 : points.reciprocal(d, 0);
    }
    this.spectrum = fft.spectrum(reciprocals, size);
  }

  /** A cycle in which all differences between a wanted and a known point stay distinct. */
  static int size(int[] known, int[] wanted) {
    return EvaluationPoints.transformSize(span(known) + span(wanted) + 1);
  }

  private static int span(int[] points) {
    IntSummaryStatistics range = Arrays.stream(points).summaryStatistics();
    return points.length == 0 ? 0 : range.getMax() - range.getMin();
  }

  /** A complex butterfly takes ten operations and a complex product six, for two codewords. */
  @Override
  public long operations() {
    return 5 * EvaluationPoints.butterflies(size) + 3L * size + from.size() + to.size();
  }

  @Override
  public void apply(Symbols known, Symbols wanted) {
    int[] source = ((PrimeMatrix) known.matrix()).values();
    int[] target = ((PrimeMatrix) wanted.matrix()).values();
    int cols = known.matrix().cols();
    long[] data = new long[size * WIDTH];
    for (int left = 0; left < known.rows() * cols; left += WIDTH) {
      Arrays.fill(data, 0);
      int width = Math.min(WIDTH, known.rows() * cols - left);
      for (int i = 0; i < known.count(); i++) {
        long first = (long) known.firstRow(i) * cols + left;
        int present = (int) Math.max(0, Math.min(width, source.length - first));
        int at = (from.symbols()[i] & (size - 1)) * WIDTH;
        long scale = from.scales()[i];
        for (int j = 0; j < present; j++) {
          data[at + j] = PrimeField.reduce(scale * source[(int) first + j]);
        }
      }
      fft.convolve(data, WIDTH, spectrum);
      for (int i = 0; i < wanted.count(); i++) {
        int first = wanted.firstRow(i) * cols + left;
        int at = (to.symbols()[i] & (size - 1)) * WIDTH;
        long scale = to.scales()[i];
        for (int j = 0; j < width; j++) {
          target[first + j] = PrimeMatrix.residue(scale * data[at + j]);
        }
      }
    }
  }
}
