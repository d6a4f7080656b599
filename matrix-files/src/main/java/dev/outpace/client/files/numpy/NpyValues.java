package dev.outpace.client.files.numpy;

import dev.outpace.client.files.dense.ElementType;
import dev.outpace.client.files.input.Input;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/** One pass over a 1-D {@code .npy} array, a value at a time, so that several can go in step. */
final class NpyValues implements Closeable {
  private static final int BUFFERED_VALUES = 1 << 12;

  final ElementType type;
  final long length;

  private final Input input;
  private final ByteBuffer bytes;
  private final InputStream in;
  private final double[] buffer = new double[BUFFERED_VALUES];
  private long toSkip;
  private long taken;

  NpyValues(Input input) throws IOException {
    NpyHeader header = NpyHeader.of(input);
    this.input = input;
    this.type = header.type();
    long[] sizes = header.sizes();
    if (sizes.length != 1) {
      throw input.refuse("is not a 1-D array; save the matrix again");
    }
    this.length = sizes[0];
    if (input.bytes.size() - header.end != length * type.bytes) {
      throw input.refuse("does not hold the %d values that it claims; save it again", length);
    }
    this.bytes = ByteBuffer.allocate(BUFFERED_VALUES * type.bytes).order(header.order());
    this.toSkip = header.end;
    this.in = input.bytes.open();
  }

  boolean hasNext() {
    return taken < length;
  }

  double next() throws IOException {
    int at = (int) (taken % BUFFERED_VALUES);
    if (at == 0) {
      fill((int) Math.min(BUFFERED_VALUES, length - taken));
    }
    taken++;
    return buffer[at];
  }

  /** The next value, which must be a whole number from {@code least} to {@code most}. */
  long nextWithin(long least, long most) throws IOException {
    double value = next();
    if (!type.isWhole()) {
      throw input.refuse("holds %s where integers belong; save the matrix again", type.label());
    }
    if (value < least || value > most) {
      throw input.refuse(
          "has %d at index %d, where only %d to %d fit; save the matrix again",
          (long) value, taken - 1, least, most);
    }
    return (long) value;
  }

  private void fill(int count) throws IOException {
    in.skipNBytes(toSkip);
    toSkip = 0;
    if (in.readNBytes(bytes.array(), bytes.arrayOffset(), count * type.bytes)
        < count * type.bytes) {
      throw input.refuse("is truncated: it ends before its last value; copy or save it again");
    }
    int inexact = type.decode(bytes, 0, buffer, count);
    if (inexact >= 0) {
      throw input.refuseWhole(
          type.digits(bytes.getLong(inexact * Long.BYTES)), "index " + (taken + inexact));
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
