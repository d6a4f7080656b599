package dev.outpace.coding.code.inactivation;

import dev.outpace.coding.matrix.BitMatrix;
import dev.outpace.coding.matrix.Matrix;
import java.util.Arrays;

/** A strip over GF(2). It is one word wide, or four, which a sum still holds in registers. */
final class BitStrip implements Strip {
  private final int stride;
  private final long[] words;

  BitStrip(int rows, int cols) {
    stride = cols <= Long.SIZE ? 1 : 4;
    words = new long[rows * stride];
  }

  @Override
  public int width() {
    return stride * Long.SIZE;
  }

  @Override
  public void setIdentity(int count, int left) {
    Arrays.fill(words, 0, count * stride, 0);
    for (int col = 0; col < Math.min(width(), count - left); col++) {
      words[(left + col) * stride + col / Long.SIZE] = 1L << col;
    }
  }

  @Override
  public void setNegatedSum(int target, SparseRows sums, int row) {
    int[] items = sums.lists().items;
    int from = sums.lists().starts[row];
    int to = sums.lists().starts[row + 1];
    long first = 0;
    if (stride == 1) {
      for (int at = from; at < to; at++) {
        first ^= words[items[at]];
      }
      words[target] = first;
      return;
    }
    long second = 0;
    long third = 0;
    long fourth = 0;
    for (int at = from; at < to; at++) {
      int term = 4 * items[at];
      first ^= words[term];
      second ^= words[term + 1];
      third ^= words[term + 2];
      fourth ^= words[term + 3];
    }
    words[4 * target] = first;
    words[4 * target + 1] = second;
    words[4 * target + 2] = third;
    words[4 * target + 3] = fourth;
  }

  @Override
  public void copyTo(int row, Matrix target, int targetRow, int left) {
    BitMatrix bits = (BitMatrix) target;
    int word = left / Long.SIZE;
    int count = Math.min(stride, bits.stride() - word);
    System.arraycopy(words, row * stride, bits.words(), targetRow * bits.stride() + word, count);
  }
}
