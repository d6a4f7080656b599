package dev.outpace.coding.matrix;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Strings of bits in arrays of words, least significant bit first. */
final class Bits {
  private Bits() {}

  /** The lowest {@code count} bits, for a count from 1 to 64. */
  static long mask(int count) {
    return -1L >>> -count;
  }

  /** Copies {@code count} bits between any two bit positions; the ranges must not overlap. */
  static void copy(long[] source, long from, long[] target, long to, int count) {
    int head = Math.min(count, (int) (-to & 63));
    if (head > 0) {
      write(target, to, head, read(source, from, head));
    }
    int whole = (count - head) >>> 6;
    if (whole > 0) {
      copyWords(source, from + head, target, (int) ((to + head) >>> 6), whole);
    }
    int tail = (count - head) & 63;
    if (tail > 0) {
      write(target, to + count - tail, tail, read(source, from + count - tail, tail));
    }
  }

  static byte[] toBytes(long[] words, int length) {
    ByteBuffer bytes = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asLongBuffer().put(words, 0, length >>> 3);
    for (int i = length & ~7; i < length; i++) {
      bytes.put(i, (byte) (words[i >>> 3] >>> (8 * (i & 7))));
    }
    return bytes.array();
  }

  /** Reads the remaining bytes, and leaves the buffer's position as it is. */
  static long[] fromBytes(ByteBuffer source) {
    ByteBuffer bytes = source.slice().order(ByteOrder.LITTLE_ENDIAN);
    int length = bytes.remaining();
    long[] words = new long[(length + 7) >>> 3];
    bytes.asLongBuffer().get(words, 0, length >>> 3);
    for (int i = length & ~7; i < length; i++) {
      words[i >>> 3] |= (bytes.get(i) & 0xffL) << (8 * (i & 7));
    }
    return words;
  }

  private static void copyWords(long[] source, long from, long[] target, int to, int count) {
    int at = (int) (from >>> 6);
    int shift = (int) (from & 63);
    if (shift == 0) {
      System.arraycopy(source, at, target, to, count);
      return;
    }
    for (int i = 0; i < count; i++) {
      target[to + i] = (source[at + i] >>> shift) | (source[at + i + 1] << -shift);
    }
  }

  /** A word whose lowest {@code count} bits are those at {@code from}. */
  private static long read(long[] source, long from, int count) {
    int at = (int) (from >>> 6);
    int shift = (int) (from & 63);
    long low = source[at] >>> shift;
    return shift + count > 64 ? low | (source[at + 1] << -shift) : low;
  }

  /** Overwrites bits that lie within one word. */
  private static void write(long[] target, long to, int count, long bits) {
    int at = (int) (to >>> 6);
    int shift = (int) (to & 63);
    target[at] ^= (target[at] ^ (bits << shift)) & (mask(count) << shift);
  }
}
