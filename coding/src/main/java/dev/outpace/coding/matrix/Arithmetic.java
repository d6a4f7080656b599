package dev.outpace.coding.matrix;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.random.RandomGenerator;

/** The finite field that the cluster computes in. */
public enum Arithmetic {
  /** GF(2), 64 entries to a word. */
  BINARY,
  /** GF(p) with p = {@link PrimeMatrix#MODULUS}. */
  PRIME;

  public Matrix zeros(int rows, int cols) {
    return this == BINARY ? new BitMatrix(rows, cols) : new PrimeMatrix(rows, cols);
  }

  /** A matrix of independent, uniform entries. */
  public Matrix random(int rows, int cols, RandomGenerator random) {
    Matrix matrix = zeros(rows, cols);
    matrix.fill(random);
    return matrix;
  }

  /** The number of elements, the paper's q. */
  public int order() {
    return this == BINARY ? 2 : PrimeMatrix.MODULUS;
  }

  /** The length of {@link Matrix#toBytes} for a matrix of this shape. */
  public long byteSize(long rows, long cols) {
    return this == BINARY ? (rows * cols + 7) / 8 : rows * cols * 4;
  }

  /**
   * The inverse of {@link Matrix#toBytes}.
   *
   * @throws IllegalArgumentException before allocating, if the length does not fit the shape; also
   *     if an entry is outside the field
   */
  public Matrix fromBytes(int rows, int cols, ByteBuffer bytes) {
    return fromBytes(rows, cols, List.of(bytes));
  }

  /** The same for bytes that came in pieces. */
  public Matrix fromBytes(int rows, int cols, List<ByteBuffer> pieces) {
    long size = 0;
    for (ByteBuffer piece : pieces) {
      size += piece.remaining();
    }
    if (rows < 0 || cols < 0 || size != byteSize(rows, cols)) {
      throw new IllegalArgumentException(
          size + " bytes do not hold a " + rows + " x " + cols + " matrix");
    }
    if (this == PRIME) {
      return PrimeMatrix.read(rows, cols, pieces);
    }
    if (pieces.size() == 1) {
      return BitMatrix.read(rows, cols, pieces.get(0));
    }
    ByteBuffer whole = ByteBuffer.allocate(Math.toIntExact(size));
    pieces.forEach(piece -> whole.put(piece.duplicate()));
    return BitMatrix.read(rows, cols, whole.flip());
  }
}
