package dev.outpace.coding.elements;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** How the numbers of a row are packed into bytes. All are little-endian. */
public enum NumberType {
  FLOAT64(64),
  FLOAT32(32),
  INT64(64),
  INT32(32),
  INT16(16),
  INT8(8),
  UINT8(8),
  /** From the least significant bit of a byte up. */
  BIT(1);

  private final int bits;

  NumberType(int bits) {
    this.bits = bits;
  }

  /** The size of a row of so many numbers. Each row starts a new byte. */
  public long rowBytes(int cols) {
    return ((long) cols * bits + 7) / 8;
  }

  /** Fills {@code row} from the buffer's position on, and moves the position past that row. */
  public void read(ByteBuffer from, double[] row) {
    ByteBuffer in = nextRow(from, row.length);
    switch (this) {
      case FLOAT64 -> in.asDoubleBuffer().get(row);
      case FLOAT32 -> readFloats(in, row);
      case INT64 -> {
        for (int i = 0; i < row.length; i++) {
          row[i] = (double) in.getLong(8 * i);
        }
      }
      case INT32 -> {
        for (int i = 0; i < row.length; i++) {
          row[i] = in.getInt(4 * i);
        }
      }
      case INT16 -> {
        for (int i = 0; i < row.length; i++) {
          row[i] = in.getShort(2 * i);
        }
      }
      case INT8, UINT8 -> {
        int mask = this == UINT8 ? 0xff : -1;
        for (int i = 0; i < row.length; i++) {
          row[i] = in.get(i) & mask;
        }
      }
      case BIT -> {
        for (int i = 0; i < row.length; i++) {
          row[i] = (in.get(i >>> 3) >>> (i & 7)) & 1;
        }
      }
    }
  }

  /**
   * The inverse of {@link #read}, for a row that this type holds. Only the types of answers are
   * written: FLOAT64, INT64 and BIT.
   */
  public void write(double[] row, ByteBuffer to) {
    ByteBuffer out = nextRow(to, row.length);
    switch (this) {
      case FLOAT64 -> out.asDoubleBuffer().put(row);
      case INT64 -> {
        for (int i = 0; i < row.length; i++) {
          out.putLong(8 * i, (long) row[i]);
        }
      }
      case BIT -> {
        for (int first = 0; first < row.length; first += 8) {
          int eight = 0;
          for (int i = Math.min(row.length, first + 8) - 1; i >= first; i--) {
            eight = eight << 1 | (int) row[i];
          }
          out.put(first / 8, (byte) eight);
        }
      }
      default -> throw new UnsupportedOperationException("No answer is written as " + this + ".");
    }
  }

  /** One bulk copy takes a fraction of the time of the buffer's checks for each number. */
  private static void readFloats(ByteBuffer in, double[] row) {
    float[] floats = new float[row.length];
    in.asFloatBuffer().get(floats);
    for (int i = 0; i < row.length; i++) {
      row[i] = floats[i];
    }
  }

  private ByteBuffer nextRow(ByteBuffer rows, int cols) {
    int bytes = Math.toIntExact(rowBytes(cols));
    ByteBuffer row = rows.slice(rows.position(), bytes).order(ByteOrder.LITTLE_ENDIAN);
    rows.position(rows.position() + bytes);
    return row;
  }
}
