package dev.outpace.coding.code.reedsolomon;

import dev.outpace.coding.field.BinaryField;
import dev.outpace.coding.matrix.BitMatrix;
import java.util.Arrays;

/**
 * Interpolation over GF(2^16) in n log n steps. Take the polynomial that is c(i) at the known
 * points and zero on the rest of the subspace. Its derivative at a wanted point e is the sum of
 * c(i) / (e - i), the Cauchy product.
 */
final class BinaryTransform implements Interpolation {
  static final int PLANES = 16;

  private final BinaryField field;
  private final AdditiveFft fft;
  private final Side from;
  private final Side to;
  private final int[] given;
  private final int[] needed;

  BinaryTransform(BinaryField field, AdditiveFft fft, Side from, Side to) {
    this.field = field;
    this.fft = fft;
    this.from = from;
    this.to = to;
    this.given = AdditiveFft.countsBelow(from.symbols(), fft.size());
    this.needed = AdditiveFft.countsBelow(to.symbols(), fft.size());
  }

  /** At most: three for each butterfly, the derivative's additions, and the scalings. */
  @Override
  public long operations() {
    int size = fft.size();
    return 7 * EvaluationPoints.butterflies(size) / 2 + 2L * size + from.size() + to.size();
  }

  @Override
  public void apply(Symbols known, Symbols wanted) {
    BitMatrix source = (BitMatrix) known.matrix();
    long[] target = ((BitMatrix) wanted.matrix()).words();
    int stride = source.stride();
    char[] data = new char[fft.size() * Math.min(Long.SIZE, source.cols())];
    long[] square = new long[PLANES];
    for (int word = 0; word < stride; word++) {
      int width = Math.min(Long.SIZE, source.cols() - word * Long.SIZE);
      Arrays.fill(data, (char) 0);
      for (int i = 0; i < known.count(); i++) {
        for (int plane = 0, row = known.firstRow(i); plane < PLANES; plane++, row++) {
          square[plane] = row < source.rows() ? source.words()[row * stride + word] : 0;
        }
        read(square, from.scales()[i], data, from.symbols()[i] * width, width);
      }
      fft.differentiate(data, width, given, needed);
      for (int i = 0; i < wanted.count(); i++) {
        write(data, to.symbols()[i] * width, width, to.scales()[i], square);
        for (int plane = 0, row = wanted.firstRow(i); plane < PLANES; plane++, row++) {
          target[row * stride + word] = square[plane];
        }
      }
    }
  }

  private void read(long[] square, int scale, char[] data, int at, int width) {
    transpose(square);
    for (int col = 0; col < width; col++) {
      int planes = (char) (square[col & (PLANES - 1)] >>> (col & -PLANES));
      data[at + col] = (char) field.multiply(scale, field.fromPlanes(planes));
    }
  }

  private void write(char[] data, int at, int width, int scale, long[] square) {
    Arrays.fill(square, 0);
    for (int col = 0; col < width; col++) {
      long planes = field.toPlanes(field.multiply(scale, data[at + col]));
      square[col & (PLANES - 1)] |= planes << (col & -PLANES);
    }
    transpose(square);
  }

  /** Transposes the four squares of 16 x 16 bits that lie side by side in 16 words. */
  private static void transpose(long[] square) {
    long mask = 0x00FF00FF00FF00FFL;
    for (int half = PLANES / 2; half > 0; half /= 2, mask ^= mask << half) {
      for (int pair = 0; pair < PLANES / 2; pair++) {
        int low = pair + (pair & -half);
        long swapped = ((square[low] >>> half) ^ square[low + half]) & mask;
        square[low] ^= swapped << half;
        square[low + half] ^= swapped;
      }
    }
  }
}
