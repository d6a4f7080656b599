package dev.outpace.runtime.wire;

import com.google.protobuf.ByteString;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.RowSource;
import dev.outpace.coding.matrix.ShortRows;
import dev.outpace.v1.Packed;
import java.nio.ByteBuffer;

/**
 * Strips of W or of a shard, on the wire and on disk. They are packed as other matrices are, except
 * that a large one over GF(p) may have 16 bits an entry. Its length tells which.
 */
public final class Strips {
  /** A smaller strip always has 32 bits an entry. */
  private static final int LEAST_SHORT_ENTRIES = 1 << 14;

  private Strips() {}

  /** The fewest bytes that the entries of so many rows can take. */
  public static long leastBytes(Arithmetic arithmetic, int rows, int cols) {
    boolean mayBeShort =
        arithmetic == Arithmetic.PRIME && (long) rows * cols >= LEAST_SHORT_ENTRIES;
    return arithmetic.byteSize(rows, cols) / (mayBeShort ? 2 : 1);
  }

  /** A strip in the fewest bytes. */
  public static Packed pack(Matrix strip) {
    ByteString entries = new StripBuffer().shortestEntries(strip);
    return Packed.newBuilder()
        .setRows(strip.rows())
        .setCols(strip.cols())
        .setEntries(entries)
        .build();
  }

  /**
   * Checks a strip that a client has sent.
   *
   * @throws IllegalArgumentException if it is not a matrix over this arithmetic
   */
  public static RowSource checked(Packed strip, Arithmetic arithmetic) {
    // Any 16 bits are an element of the field.
    RowSource source = source(strip, arithmetic);
    return source instanceof ShortRows ? source : Matrices.unpack(strip, arithmetic);
  }

  /**
   * Reads a strip whose entries are trusted to be in the field.
   *
   * @throws IllegalArgumentException if its length does not fit its shape
   */
  public static RowSource source(Packed strip, Arithmetic arithmetic) {
    ByteBuffer bytes = strip.getEntries().asReadOnlyByteBuffer().slice();
    return source(
        arithmetic,
        strip.getRows(),
        strip.getCols(),
        bytes.remaining(),
        (offset, length) -> bytes.slice((int) offset, length));
  }

  /** The same for entries of this length that lie elsewhere. */
  public static RowSource source(
      Arithmetic arithmetic, int rows, int cols, long length, RowSource.Bytes entries) {
    boolean full = length == arithmetic.byteSize(rows, cols);
    if (rows < 0 || cols < 0 || (!full && length != leastBytes(arithmetic, rows, cols))) {
      throw new IllegalArgumentException(length + " bytes do not hold " + rows + " x " + cols);
    }
    return full
        ? RowSource.of(arithmetic, rows, cols, entries)
        : new ShortRows(rows, cols, entries);
  }
}
