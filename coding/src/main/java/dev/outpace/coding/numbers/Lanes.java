package dev.outpace.coding.numbers;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import java.nio.ByteBuffer;

/**
 * One user's vector as field elements. It is usually one row. Where a product could overflow, each
 * row holds one digit of every entry, the least significant first.
 */
public final class Lanes {
  private final Matrix matrix;
  final long base;
  final double scale;

  /** For the field real, the lengths of the vector and its rounding error, in units of scale. */
  final double length;

  final double error;

  Lanes(Matrix matrix, long base, FixedPoint fixed) {
    this.matrix = matrix;
    this.base = base;
    this.scale = fixed.scale;
    this.length = fixed.length;
    this.error = fixed.error;
  }

  /** A vector over GF(2), from bytes that each hold eight entries, the least significant first. */
  public static Lanes ofBits(int length, ByteBuffer bits) {
    return new Lanes(Arithmetic.BINARY.fromBytes(1, length, bits), 0, new FixedPoint(0));
  }

  /** One row for each lane, and a column for each of W's. */
  public Matrix matrix() {
    return matrix;
  }
}
