package dev.outpace.client.files.sparse;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** The entries of one band of rows: added, sorted by position, then taken one by one. */
final class SortedBand {
  /**
   * An entry's position in the high half, and its index in {@link #values} in the low half. Entries
   * for one position thus keep the file's order, and their sum is rounded as in a dense read.
   */
  private long[] keys = new long[64];

  private double[] values = new double[64];
  private int count;
  private int next;

  /** Adds pairs of an int position and a double value. */
  void addAll(ByteBuffer entries) {
    while (entries.hasRemaining()) {
      if (count == keys.length) {
        keys = Arrays.copyOf(keys, 2 * count);
        values = Arrays.copyOf(values, 2 * count);
      }
      keys[count] = ((long) entries.getInt() << Integer.SIZE) | count;
      values[count++] = entries.getDouble();
    }
  }

  void sort() {
    Arrays.sort(keys, 0, count);
  }

  /** The position of the next entry, or one past all positions if none is left. */
  int position() {
    return next < count ? (int) (keys[next] >>> Integer.SIZE) : Integer.MAX_VALUE;
  }

  double take() {
    return values[(int) keys[next++]];
  }
}
