package dev.outpace.coding.matrix;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** A matrix over GF(2). Each row starts on a word; the bits past its end are zero. */
public final class BitMatrix extends Matrix {
  private final int stride;
  private final long[] words;

  public BitMatrix(int rows, int cols) {
    super(rows, cols);
    this.stride = (cols + 63) >>> 6;
    this.words = new long[Math.multiplyExact(rows, stride)];
  }

  static BitMatrix read(int rows, int cols, ByteBuffer bytes) {
    BitMatrix matrix = new BitMatrix(rows, cols);
    for (long bit = 0; bit < (long) rows * cols; bit++) {
      int value = (bytes.get(bytes.position() + (int) (bit >>> 3)) >> (bit & 7)) & 1;
      matrix.set((int) (bit / cols), (int) (bit % cols), value);
    }
    return matrix;
  }

  /** The backing array: bit c mod 64 of word {@code row * stride() + c / 64} is entry (row, c). */
  public long[] words() {
    return words;
  }

  public int stride() {
    return stride;
  }

  @Override
  public Arithmetic arithmetic() {
    return Arithmetic.BINARY;
  }

  @Override
  public int get(int row, int col) {
    return (int) (words[row * stride + (col >>> 6)] >>> col) & 1;
  }

  @Override
  public void set(int row, int col, int value) {
    int at = row * stride + (col >>> 6);
    words[at] = (words[at] & ~(1L << col)) | ((value & 1L) << col);
  }

  @Override
  public void copyRows(int to, Matrix source, int from, int count) {
    System.arraycopy(((BitMatrix) source).words, from * stride, words, to * stride, count * stride);
  }

  @Override
  public void addRow(int to, Matrix source, int from) {
    long[] other = ((BitMatrix) source).words;
    for (int i = 0; i < stride; i++) {
      words[to * stride + i] ^= other[from * stride + i];
    }
  }

  @Override
  public void subtractRow(int to, Matrix source, int from) {
    addRow(to, source, from);
  }

  @Override
  public Matrix timesTransposed(Matrix right) {
    long[] other = ((BitMatrix) right).words;
    BitMatrix result = new BitMatrix(rows, right.rows);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < right.rows; j++) {
        long sum = 0;
        for (int w = 0; w < stride; w++) {
          sum ^= words[i * stride + w] & other[j * stride + w];
        }
        result.set(i, j, Long.bitCount(sum));
      }
    }
    return result;
  }

  @Override
  public byte[] toBytes() {
    byte[] bytes = new byte[Math.toIntExact(arithmetic().byteSize(rows, cols))];
    for (long bit = 0; bit < (long) rows * cols; bit++) {
      bytes[(int) (bit >>> 3)] |= (byte) (get((int) (bit / cols), (int) (bit % cols)) << (bit & 7));
    }
    return bytes;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof BitMatrix that
        && rows == that.rows
        && cols == that.cols
        && Arrays.equals(words, that.words);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(words);
  }
}
