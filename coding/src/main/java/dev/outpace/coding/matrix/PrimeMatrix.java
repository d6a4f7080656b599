package dev.outpace.coding.matrix;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/** A matrix over GF(p), with entries from 0 to p - 1. */
public final class PrimeMatrix extends Matrix {
  /** The Mersenne prime p = 2^31 - 1. Stored models depend on it. */
  public static final int MODULUS = Integer.MAX_VALUE;

  /** Rows that are transposed together, so that each write fills a cache line. */
  private static final int TRANSPOSE_ROWS = 16;

  private final int[] values;

  public PrimeMatrix(int rows, int cols) {
    this(rows, cols, new int[Math.multiplyExact(rows, cols)]);
  }

  private PrimeMatrix(int rows, int cols, int[] values) {
    super(rows, cols);
    this.values = values;
  }

  /** A piece may end within an entry. */
  static PrimeMatrix read(int rows, int cols, List<ByteBuffer> pieces) {
    PrimeMatrix matrix = new PrimeMatrix(rows, cols);
    long at = 0;
    for (ByteBuffer piece : pieces) {
      ByteBuffer bytes = piece.duplicate().order(ByteOrder.LITTLE_ENDIAN);
      while (bytes.hasRemaining()) {
        int whole = at % 4 == 0 ? bytes.remaining() / 4 : 0;
        if (whole > 0) {
          bytes.asIntBuffer().get(matrix.values, (int) (at / 4), whole);
          bytes.position(bytes.position() + 4 * whole);
          at += 4L * whole;
        } else {
          matrix.values[(int) (at / 4)] |= (bytes.get() & 0xff) << (8 * (int) (at % 4));
          at++;
        }
      }
    }
    if (!allResidues(matrix.values)) {
      throw new IllegalArgumentException("an entry is not a residue modulo " + MODULUS);
    }
    return matrix;
  }

  /** Only p turns negative when 1 is added. Without a branch, the loop becomes SIMD code. */
  private static boolean allResidues(int[] values) {
    int signs = 0;
    for (int value : values) {
      signs |= value | (value + 1);
    }
    return signs >= 0;
  }

  /** The residue of any whole number. */
  public static int residue(long value) {
    // 2^31 is 1 modulo p, so the high bits fold on to the low ones.
    long folded = (value & MODULUS) + (value >> 31);
    folded = (folded & MODULUS) + (folded >> 31);
    return lift((int) (folded < 0 ? folded : folded - MODULUS));
  }

  /** The number nearest to zero that has this residue. */
  public static int signed(int residue) {
    return residue - (((MODULUS / 2 - residue) >> 31) & MODULUS);
  }

  /** The residue of a number from -p to p - 1. */
  static int lift(int value) {
    return value + ((value >> 31) & MODULUS);
  }

  /** The backing array, row after row. */
  public int[] values() {
    return values;
  }

  /** The same entries as one column. Both matrices have the same backing array. */
  public PrimeMatrix asColumn() {
    return new PrimeMatrix(values.length, 1, values);
  }

  @Override
  public Arithmetic arithmetic() {
    return Arithmetic.PRIME;
  }

  @Override
  public int get(int row, int col) {
    return values[row * cols + col];
  }

  @Override
  public void set(int row, int col, int value) {
    values[row * cols + col] = value;
  }

  @Override
  public void copyRows(int to, Matrix source, int from, int count) {
    System.arraycopy(((PrimeMatrix) source).values, from * cols, values, to * cols, count * cols);
  }

  @Override
  public void clearRows(int first, int count) {
    Arrays.fill(values, first * cols, (first + count) * cols, 0);
  }

  @Override
  public void addRow(int to, Matrix source, int from) {
    PrimeSums.add(((PrimeMatrix) source).values, from * cols, values, to * cols, cols, false);
  }

  @Override
  public void subtractRow(int to, Matrix source, int from) {
    PrimeSums.add(((PrimeMatrix) source).values, from * cols, values, to * cols, cols, true);
  }

  @Override
  public Matrix transpose() {
    if (rows == 1 || cols == 1) {
      return reshapeChecked(cols, rows);
    }
    PrimeMatrix result = new PrimeMatrix(cols, rows);
    for (int first = 0; first < rows; first += TRANSPOSE_ROWS) {
      transposeRows(first, Math.min(TRANSPOSE_ROWS, rows - first), result.values, first, rows);
    }
    return result;
  }

  /**
   * A matrix of {@code width} columns, in which column {@code places[i]} is column i of this one.
   * Columns whose place is past the width are left out, and those that none fills are zero.
   */
  public PrimeMatrix scatterColumns(int[] places, int width) {
    PrimeMatrix result = new PrimeMatrix(rows, width);
    for (int row = 0; row < rows; row++) {
      scatter(row * cols, places, result.values, row * width, width);
    }
    return result;
  }

  private void scatter(int from, int[] places, int[] target, int to, int width) {
    for (int col = 0; col < cols; col++) {
      if (places[col] < width) {
        target[to + places[col]] = values[from + col];
      }
    }
  }

  /** Writes entry (first + i, col) to {@code target[at + col * stride + i]}. */
  void transposeRows(int first, int count, int[] target, int at, int stride) {
    // A stretch of columns at a time keeps the lines that are being written in the cache.
    for (int start = 0; start < cols; start += 64) {
      int end = Math.min(cols, start + 64);
      for (int i = 0; i < count; i++) {
        int origin = (first + i) * cols;
        for (int col = start; col < end; col++) {
          target[at + col * stride + i] = values[origin + col];
        }
      }
    }
  }

  @Override
  void fill(RandomGenerator random) {
    for (int i = 0; i < values.length; i++) {
      do {
        values[i] = random.nextInt() >>> 1;
      } while (values[i] == MODULUS);
    }
  }

  @Override
  void copyCheckedColumns(int to, Matrix source, int from, int count) {
    int[] other = ((PrimeMatrix) source).values;
    for (int row = 0; row < rows; row++) {
      System.arraycopy(other, row * source.cols + from, values, row * cols + to, count);
    }
  }

  @Override
  void addChecked(Matrix other) {
    PrimeSums.add(((PrimeMatrix) other).values, 0, values, 0, values.length, false);
  }

  @Override
  Matrix reshapeChecked(int newRows, int newCols) {
    PrimeMatrix result = new PrimeMatrix(newRows, newCols);
    System.arraycopy(values, 0, result.values, 0, values.length);
    return result;
  }

  @Override
  Matrix timesChecked(Matrix right) {
    return PrimeProducts.times(this, (PrimeMatrix) right);
  }

  @Override
  Matrix timesTransposedChecked(Matrix right) {
    return PrimeProducts.timesTransposed(this, (PrimeMatrix) right);
  }

  @Override
  public byte[] toBytes() {
    ByteBuffer bytes = ByteBuffer.allocate(Math.multiplyExact(values.length, 4));
    bytes.order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().put(values);
    return bytes.array();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof PrimeMatrix that
        && rows == that.rows
        && cols == that.cols
        && Arrays.equals(values, that.values);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(values);
  }
}
