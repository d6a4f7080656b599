package dev.outpace.coordinator.inference;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A vector that arrives number by number, before its model is known. It is kept as bits for as long
 * as it holds only zeros and ones, since as doubles a vector over GF(2) takes 64 times its size.
 */
final class InferVector {
  private final LongConsumer reserve;
  private byte[] bits = new byte[0];
  private double @Nullable [] doubles;
  private int capacity;
  private int length;

  /** {@code reserve} is told the size of each allocation beforehand, and may throw. */
  InferVector(LongConsumer reserve) {
    this.reserve = reserve;
  }

  /** Makes room for this many more numbers. */
  void expect(int more) {
    if (length + more > capacity) {
      capacity = Math.max(length + more, 2 * capacity);
      if (doubles == null) {
        reserve.accept(bytesOfBits(capacity));
        bits = Arrays.copyOf(bits, bytesOfBits(capacity));
      } else {
        reserve.accept((long) Double.BYTES * capacity);
        doubles = Arrays.copyOf(doubles, capacity);
      }
    }
  }

  void add(double value) {
    expect(1);
    if (doubles == null && (value == 0 || value == 1)) {
      bits[length / 8] |= (byte) ((int) value << (length % 8));
    } else {
      widened()[length] = value;
    }
    length++;
  }

  int length() {
    return length;
  }

  boolean holdsOnlyBits() {
    return doubles == null;
  }

  /** As one row over GF(2), if it {@link #holdsOnlyBits}. */
  Matrix bits() {
    return Arithmetic.BINARY.fromBytes(1, length, ByteBuffer.wrap(bits, 0, bytesOfBits(length)));
  }

  /** Not a copy. */
  double[] doubles() {
    double[] all = widened();
    if (all.length > length) {
      reserve.accept((long) Double.BYTES * length);
      all = Arrays.copyOf(all, length);
      doubles = all;
      capacity = length;
    }
    return all;
  }

  private double[] widened() {
    if (doubles == null) {
      reserve.accept((long) Double.BYTES * capacity);
      doubles = new double[capacity];
      for (int i = 0; i < length; i++) {
        doubles[i] = (bits[i / 8] >> (i % 8)) & 1;
      }
    }
    return doubles;
  }

  private static int bytesOfBits(int count) {
    return (count + 7) / 8;
  }
}
