package dev.outpace.coding.matrix;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.random.RandomGenerator;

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
    return unpack(rows, cols, Bits.fromBytes(bytes));
  }

  private static BitMatrix unpack(int rows, int cols, long[] packed) {
    BitMatrix matrix = new BitMatrix(rows, cols);
    for (int row = 0; row < rows; row++) {
      Bits.copy(packed, (long) row * cols, matrix.words, matrix.rowStart(row), cols);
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
  public void clearRows(int first, int count) {
    Arrays.fill(words, first * stride, (first + count) * stride, 0);
  }

  /** Overwrites {@code count} entries of one row with consecutive entries of another matrix. */
  public void copyBits(int row, int col, BitMatrix source, int fromRow, int fromCol, int count) {
    Bits.copy(source.words, source.rowStart(fromRow) + fromCol, words, rowStart(row) + col, count);
  }

  @Override
  public void addRow(int to, Matrix source, int from) {
    xor(((BitMatrix) source).words, from * stride, to * stride, stride);
  }

  @Override
  public void subtractRow(int to, Matrix source, int from) {
    addRow(to, source, from);
  }

  @Override
  public Matrix transpose() {
    BitMatrix result = new BitMatrix(cols, rows);
    BitTransposer transposer = new BitTransposer(this, result.words, result.stride);
    for (int row = 0; row < rows; row += 64) {
      transposer.transpose(row, Math.min(64, rows - row), row);
    }
    return result;
  }

  @Override
  public byte[] toBytes() {
    return Bits.toBytes(pack(), Math.toIntExact(arithmetic().byteSize(rows, cols)));
  }

  @Override
  void fill(RandomGenerator random) {
    for (int row = 0; row < rows; row++) {
      for (int word = 0; word < stride; word++) {
        words[row * stride + word] = random.nextLong() & Bits.mask(Math.min(64, cols - 64 * word));
      }
    }
  }

  @Override
  void copyCheckedColumns(int to, Matrix source, int from, int count) {
    BitMatrix other = (BitMatrix) source;
    for (int row = 0; row < rows; row++) {
      Bits.copy(other.words, other.rowStart(row) + from, words, rowStart(row) + to, count);
    }
  }

  @Override
  void addChecked(Matrix other) {
    xor(((BitMatrix) other).words, 0, 0, words.length);
  }

  @Override
  Matrix reshapeChecked(int newRows, int newCols) {
    return unpack(newRows, newCols, pack());
  }

  @Override
  Matrix timesChecked(Matrix right) {
    return BitProducts.times(this, (BitMatrix) right);
  }

  @Override
  Matrix timesTransposedChecked(Matrix right) {
    return BitProducts.timesTransposed(this, (BitMatrix) right);
  }

  private long rowStart(int row) {
    return 64L * row * stride;
  }

  private void xor(long[] source, int from, int to, int count) {
    for (int i = 0; i < count; i++) {
      words[to + i] ^= source[from + i];
    }
  }

  /** The entries without padding between rows; the backing array itself if it has none. */
  private long[] pack() {
    if (rows == 1 || cols % 64 == 0) {
      return words;
    }
    long[] packed = new long[(int) (((long) rows * cols + 63) >>> 6)];
    for (int row = 0; row < rows; row++) {
      Bits.copy(words, rowStart(row), packed, (long) row * cols, cols);
    }
    return packed;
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
