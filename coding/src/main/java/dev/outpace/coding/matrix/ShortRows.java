package dev.outpace.coding.matrix;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;

/**
 * A matrix over GF(p) whose entries are stored as the little-endian 16-bit numbers of which they
 * are the residues. Most models' entries are that small, and so take half the bytes.
 */
public record ShortRows(int rows, int cols, Bytes bytes) implements RowSource {
  /** Entries are converted so many at a time, which stay in the first cache. */
  private static final int STRETCH = 4096;

  /** Writes the entries to the start of the array, if they are all small enough. */
  public static boolean write(PrimeMatrix matrix, byte[] into) {
    int[] values = matrix.values();
    var target = ByteBuffer.wrap(into).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();
    short[] stretch = new short[Math.min(STRETCH, values.length)];
    for (int from = 0; from < values.length; from += STRETCH) {
      int count = Math.min(STRETCH, values.length - from);
      if (!narrow(values, from, stretch, count)) {
        return false;
      }
      target.put(stretch, 0, count);
    }
    return true;
  }

  private static boolean narrow(int[] values, int from, short[] into, int count) {
    int lost = 0;
    for (int i = 0; i < count; i++) {
      int number = PrimeMatrix.signed(values[from + i]);
      into[i] = (short) number;
      lost |= number ^ (short) number;
    }
    return lost == 0;
  }

  @Override
  public Arithmetic arithmetic() {
    return Arithmetic.PRIME;
  }

  @Override
  public void read(int row, int count, int col, Matrix into, int intoRow) {
    Objects.checkFromIndexSize(row, count, rows);
    Objects.checkFromIndexSize(col, into.cols, cols);
    // Whole rows lie end to end, and are fetched together.
    int together = into.cols == cols ? count : 1;
    int entries = together * into.cols;
    short[] stretch = new short[Math.min(STRETCH, entries)];
    for (int done = 0; done < count; done += together) {
      var source =
          bytes
              .slice(Short.BYTES * ((long) (row + done) * cols + col), Short.BYTES * entries)
              .duplicate()
              .order(ByteOrder.LITTLE_ENDIAN)
              .asShortBuffer();
      for (int at = 0; at < entries; at += STRETCH) {
        int length = Math.min(STRETCH, entries - at);
        source.get(stretch, 0, length);
        widen(stretch, ((PrimeMatrix) into).values(), (intoRow + done) * into.cols + at, length);
      }
    }
  }

  private static void widen(short[] numbers, int[] into, int to, int count) {
    for (int i = 0; i < count; i++) {
      into[to + i] = PrimeMatrix.lift(numbers[i]);
    }
  }
}
