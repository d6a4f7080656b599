package dev.outpace.coding.matrix;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** A matrix over GF(p), with entries from 0 to p - 1. */
public final class PrimeMatrix extends Matrix {
  /** The Mersenne prime p = 2^31 - 1. Stored models depend on it. */
  public static final int MODULUS = Integer.MAX_VALUE;

  private final int[] values;

  public PrimeMatrix(int rows, int cols) {
    super(rows, cols);
    this.values = new int[Math.multiplyExact(rows, cols)];
  }

  static PrimeMatrix read(int rows, int cols, ByteBuffer bytes) {
    PrimeMatrix matrix = new PrimeMatrix(rows, cols);
    bytes.duplicate().order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().get(matrix.values);
    for (int value : matrix.values) {
      if (value < 0 || value == MODULUS) {
        throw new IllegalArgumentException(value + " is not a residue modulo " + MODULUS);
      }
    }
    return matrix;
  }

  /** The backing array, row after row. */
  public int[] values() {
    return values;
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
  public void addRow(int to, Matrix source, int from) {
    for (int col = 0; col < cols; col++) {
      set(to, col, Math.floorMod((long) get(to, col) + source.get(from, col), MODULUS));
    }
  }

  @Override
  public void subtractRow(int to, Matrix source, int from) {
    for (int col = 0; col < cols; col++) {
      set(to, col, Math.floorMod(get(to, col) - source.get(from, col), MODULUS));
    }
  }

  @Override
  public Matrix timesTransposed(Matrix right) {
    PrimeMatrix result = new PrimeMatrix(rows, right.rows);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < right.rows; j++) {
        long sum = 0;
        for (int col = 0; col < cols; col++) {
          sum = (sum + (long) get(i, col) * right.get(j, col)) % MODULUS;
        }
        result.set(i, j, (int) sum);
      }
    }
    return result;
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
