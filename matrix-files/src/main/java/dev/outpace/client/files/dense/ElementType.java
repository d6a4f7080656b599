package dev.outpace.client.files.dense;

import java.nio.ByteBuffer;
import java.util.Locale;

/** The types of value in binary files, with their codes in NumPy and in safetensors. */
public enum ElementType {
  BOOL(1, "b1", "BOOL"),
  INT8(1, "i1", "I8"),
  UINT8(1, "u1", "U8"),
  INT16(2, "i2", "I16"),
  UINT16(2, "u2", "U16"),
  INT32(4, "i4", "I32"),
  UINT32(4, "u4", "U32"),
  INT64(8, "i8", "I64"),
  UINT64(8, "u8", "U64"),
  FLOAT16(2, "f2", "F16"),
  BFLOAT16(2, "none", "BF16"),
  FLOAT32(4, "f4", "F32"),
  FLOAT64(8, "f8", "F64");

  private static final long WHOLE_LIMIT = 1L << 53;

  public final int bytes;
  public final String numpyCode;
  public final String safetensorsCode;

  ElementType(int bytes, String numpyCode, String safetensorsCode) {
    this.bytes = bytes;
    this.numpyCode = numpyCode;
    this.safetensorsCode = safetensorsCode;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public boolean isWhole() {
    return switch (this) {
      case FLOAT16, BFLOAT16, FLOAT32, FLOAT64 -> false;
      default -> true;
    };
  }

  /** A 64-bit integer of this type in decimal. */
  public String digits(long bits) {
    return this == UINT64 ? Long.toUnsignedString(bits) : Long.toString(bits);
  }

  /**
   * Converts {@code count} values that start at byte {@code at}.
   *
   * @return the index of the first whole number of magnitude 2^53 or more, or -1
   */
  public int decode(ByteBuffer from, int at, double[] into, int count) {
    switch (this) {
      case BOOL -> {
        for (int i = 0; i < count; i++) {
          into[i] = Math.min(1, from.get(at + i) & 0xff);
        }
      }
      case INT8, UINT8 -> {
        int mask = this == INT8 ? -1 : 0xff;
        for (int i = 0; i < count; i++) {
          into[i] = from.get(at + i) & mask;
        }
      }
      case INT16, UINT16 -> {
        int mask = this == INT16 ? -1 : 0xffff;
        for (int i = 0; i < count; i++) {
          into[i] = from.getShort(at + 2 * i) & mask;
        }
      }
      case INT32, UINT32 -> {
        long mask = this == INT32 ? -1 : 0xffffffffL;
        for (int i = 0; i < count; i++) {
          into[i] = (double) (from.getInt(at + 4 * i) & mask);
        }
      }
      case INT64, UINT64 -> {
        long least = this == INT64 ? 1 - WHOLE_LIMIT : 0;
        for (int i = 0; i < count; i++) {
          long value = from.getLong(at + 8 * i);
          if (value < least || value >= WHOLE_LIMIT) {
            return i;
          }
          into[i] = (double) value;
        }
      }
      case FLOAT16 -> {
        for (int i = 0; i < count; i++) {
          into[i] = half(from.getShort(at + 2 * i));
        }
      }
      case BFLOAT16 -> {
        for (int i = 0; i < count; i++) {
          into[i] = Float.intBitsToFloat(from.getShort(at + 2 * i) << 16);
        }
      }
      case FLOAT32 -> {
        for (int i = 0; i < count; i++) {
          into[i] = from.getFloat(at + 4 * i);
        }
      }
      case FLOAT64 -> {
        for (int i = 0; i < count; i++) {
          into[i] = from.getDouble(at + 8 * i);
        }
      }
    }
    return -1;
  }

  /** Moves the fields of an IEEE half into a double, then corrects the exponent's bias. */
  private static double half(short bits) {
    long sign = (long) (bits & 0x8000) << 48;
    long magnitude = (long) (bits & 0x7fff) << 42;
    if ((bits & 0x7c00) == 0x7c00) {
      return Double.longBitsToDouble(sign | magnitude | 0x7ffL << 52);
    }
    return Double.longBitsToDouble(sign | magnitude) * 0x1p1008;
  }
}
