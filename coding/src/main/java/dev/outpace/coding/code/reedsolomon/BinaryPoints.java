package dev.outpace.coding.code.reedsolomon;

import dev.outpace.coding.code.reedsolomon.Interpolation.Side;
import dev.outpace.coding.field.BinaryField;
import dev.outpace.coding.matrix.Arithmetic;
import java.util.Arrays;

/** The points 0 to 2^t - 1 of GF(2^m). They form a subspace, in which a - b is a XOR b. */
final class BinaryPoints extends EvaluationPoints {
  /** A lifted entry of GF(2^16) takes 32 bytes. */
  private static final int MAX_DENSE_ENTRIES = 1 << 18;

  /** Writing out a lifted entry costs about as much as this many butterflies. */
  private static final int ENTRY_COST = 60;

  private final BinaryField binary;
  private final int size;
  private final AdditiveFft fft;

  /** The Walsh-Hadamard transform of the points' logarithms. */
  private final long[] logSpectrum;

  BinaryPoints(BinaryField field, int length) {
    super(field, Arithmetic.BINARY);
    binary = field;
    size = transformSize(length);
    fft = new AdditiveFft(field, size);
    logSpectrum = new long[size];
    Arrays.setAll(logSpectrum, field::log);
    hadamard(logSpectrum);
  }

  /** A weight's logarithm is the sum of log(x XOR member), which is a dyadic convolution. */
  @Override
  int[] weights(int[] members, int[] points) {
    long[] logs = new long[size];
    for (int member : members) {
      logs[member] = 1;
    }
    hadamard(logs);
    for (int i = 0; i < size; i++) {
      logs[i] *= logSpectrum[i];
    }
    hadamard(logs);
    int[] weights = new int[points.length];
    for (int i = 0; i < points.length; i++) {
      weights[i] = binary.power(logs[points[i]] >> Integer.numberOfTrailingZeros(size));
    }
    return weights;
  }

  private static void hadamard(long[] values) {
    for (int half = 1; half < values.length; half *= 2) {
      for (int pair = 0; pair < values.length / 2; pair++) {
        int low = pair + (pair & -half);
        long difference = values[low] - values[low + half];
        values[low] += values[low + half];
        values[low + half] = difference;
      }
    }
  }

  @Override
  Polynomials polynomials() {
    return new BinaryPolynomials(binary, this, size);
  }

  @Override
  long weightOperations(int[] members, int points) {
    return 2 * butterflies(size) + size;
  }

  @Override
  int reciprocal(int a, int b) {
    return binary.inverse(a ^ b);
  }

  @Override
  boolean transformPays(int[] known, int[] wanted, long codewords) {
    long entries = (long) known.length * wanted.length;
    return binary.planes() == BinaryTransform.PLANES
        && (entries > MAX_DENSE_ENTRIES
            || entries * (ENTRY_COST + codewords / 2) > butterflies(size) * codewords);
  }

  @Override
  Interpolation transform(Side known, Side wanted) {
    return new BinaryTransform(binary, fft, known, wanted);
  }
}
