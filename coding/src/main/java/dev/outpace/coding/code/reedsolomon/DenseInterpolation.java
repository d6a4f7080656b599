package dev.outpace.coding.code.reedsolomon;

import dev.outpace.coding.matrix.BitMatrix;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;
import java.util.Arrays;

/**
 * Interpolation as a product of matrices, for short codes and for a few symbols of a long one.
 *
 * <p>A symbol's rows are cut into as many equal planes as a field element has. With each plane laid
 * out as one row, every column is a codeword. The planes go through the product in strips that fit
 * the cache.
 */
final class DenseInterpolation implements Interpolation {
  private static final int STRIP_BITS = 1 << 21;

  /** Narrower strips would not repay the setting up of a product. */
  private static final int MIN_STRIP_BITS = 1 << 13;

  private final Matrix factors;
  private final int planes;

  DenseInterpolation(Matrix factors, int planes) {
    this.factors = factors;
    this.planes = planes;
  }

  @Override
  public long operations() {
    return 2L * (factors.rows() / planes) * (factors.cols() / planes);
  }

  @Override
  public void apply(Symbols known, Symbols wanted) {
    if (wanted.count() == 0 || known.matrix().cols() == 0) {
      return;
    }
    if (factors instanceof BitMatrix) {
      applyToBits(known, wanted);
    } else if (ResidueCombinations.pay(wanted.count(), known.count())) {
      ResidueCombinations.apply((PrimeMatrix) factors, known, wanted);
    } else {
      applyToResidues(known, wanted);
    }
  }

  /**
   * The same for matrices with a row for each vector, in which a plane is a run of {@code depth}
   * bits. The places count symbols along a row.
   */
  void applyTransposed(BitMatrix source, int[] known, BitMatrix target, int[] wanted, int depth) {
    BitMatrix strip = new BitMatrix(factors.cols(), source.rows() * depth);
    for (int row = 0; row < strip.rows(); row++) {
      int from = (known[row / planes] * planes + row % planes) * depth;
      for (int vector = 0; vector < source.rows(); vector++) {
        strip.copyBits(row, vector * depth, source, vector, from, depth);
      }
    }
    BitMatrix product = (BitMatrix) factors.times(strip);
    for (int row = 0; row < product.rows(); row++) {
      int to = (wanted[row / planes] * planes + row % planes) * depth;
      for (int vector = 0; vector < source.rows(); vector++) {
        target.copyBits(vector, to, product, row, vector * depth, depth);
      }
    }
  }

  private void applyToResidues(Symbols known, Symbols wanted) {
    int[] source = ((PrimeMatrix) known.matrix()).values();
    int[] target = ((PrimeMatrix) wanted.matrix()).values();
    int cols = known.matrix().cols();
    int length = known.rows() * cols;
    int width = stripWidth(length, Integer.SIZE);
    PrimeMatrix strip = new PrimeMatrix(known.count(), width);
    for (int left = 0; left < length; left += width) {
      int count = Math.min(width, length - left);
      for (int i = 0; i < known.count(); i++) {
        int from = (int) Math.min(source.length, (long) known.firstRow(i) * cols + left);
        int present = Math.min(count, source.length - from);
        System.arraycopy(source, from, strip.values(), i * width, present);
        Arrays.fill(strip.values(), i * width + present, (i + 1) * width, 0);
      }
      int[] product = ((PrimeMatrix) factors.times(strip)).values();
      for (int i = 0; i < wanted.count(); i++) {
        System.arraycopy(product, i * width, target, wanted.firstRow(i) * cols + left, count);
      }
    }
  }

  /** Rows narrower than a word lie end to end in the strip, which divides the work. */
  private void applyToBits(Symbols known, Symbols wanted) {
    BitMatrix source = (BitMatrix) known.matrix();
    long[] target = ((BitMatrix) wanted.matrix()).words();
    int stride = source.stride();
    int bits = Math.min(source.cols(), Long.SIZE);
    int length = known.rows() / planes * stride;
    int width = stripWidth(length, bits);
    BitMatrix strip = new BitMatrix(factors.cols(), width * bits);
    for (int left = 0; left < length; left += width) {
      int count = Math.min(width, length - left);
      Arrays.fill(strip.words(), 0);
      for (int i = 0, at = 0; i < known.count(); i++) {
        long from = (long) known.firstRow(i) * stride + left;
        for (int plane = 0; plane < planes; plane++, from += length, at += strip.stride()) {
          int present = (int) Math.max(0, Math.min(count, source.words().length - from));
          pack(source.words(), (int) from, present, bits, strip.words(), at);
        }
      }
      long[] product = ((BitMatrix) factors.times(strip)).words();
      for (int i = 0, at = 0; i < wanted.count(); i++) {
        int to = wanted.firstRow(i) * stride + left;
        for (int plane = 0; plane < planes; plane++, to += length, at += strip.stride()) {
          unpack(product, at, bits, target, to, count);
        }
      }
    }
  }

  /** Lays the lowest {@code bits} of each word end to end. The words' other bits are zero. */
  private static void pack(long[] words, int from, int count, int bits, long[] strip, int at) {
    long pending = 0;
    int filled = 0;
    int next = at;
    for (int i = 0; i < count; i++) {
      long word = words[from + i];
      pending |= word << filled;
      filled += bits;
      if (filled >= Long.SIZE) {
        strip[next++] = pending;
        filled -= Long.SIZE;
        pending = filled == 0 ? 0 : word >>> (bits - filled);
      }
    }
    if (filled > 0) {
      strip[next] = pending;
    }
  }

  private static void unpack(long[] strip, int at, int bits, long[] words, int to, int count) {
    long mask = -1L >>> -bits;
    long pending = 0;
    int left = 0;
    int next = at;
    for (int i = 0; i < count; i++) {
      if (left >= bits) {
        words[to + i] = pending & mask;
        pending >>>= bits;
        left -= bits;
      } else {
        long fresh = strip[next++];
        words[to + i] = (pending | (fresh << left)) & mask;
        pending = (fresh >>> 1) >>> (bits - left - 1);
        left += Long.SIZE - bits;
      }
    }
  }

  /** Cuts a plane into equal strips, so that the last is not mostly padding. */
  private int stripWidth(int length, int bits) {
    int most =
        Math.max(MIN_STRIP_BITS, STRIP_BITS / Math.max(factors.rows(), factors.cols())) / bits;
    int strips = (length - 1) / most + 1;
    return (length - 1) / strips + 1;
  }
}
