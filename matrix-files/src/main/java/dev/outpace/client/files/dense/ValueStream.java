package dev.outpace.client.files.dense;

import dev.outpace.client.files.input.Input;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** One pass over binary values, a value at a time, so that several arrays can go in step. */
public final class ValueStream implements Closeable {
  private static final int BUFFERED_VALUES = 1 << 12;

  public final ElementType type;
  public final long length;

  private final Input input;
  private final ByteBuffer bytes;
  private final InputStream in;
  private final double[] buffer;
  private long toSkip;
  private long taken;

  public ValueStream(Input input, long offset, long length, ElementType type, ByteOrder order)
      throws IOException {
    this.input = input;
    this.type = type;
    this.length = length;
    this.buffer = new double[(int) Math.min(BUFFERED_VALUES, length)];
    this.bytes = ByteBuffer.allocate(buffer.length * type.bytes).order(order);
    this.toSkip = offset;
    this.in = input.bytes.open();
  }

  public boolean hasNext() {
    return taken < length;
  }

  public double next() throws IOException {
    int at = (int) (taken % BUFFERED_VALUES);
    if (at == 0) {
      fill((int) Math.min(BUFFERED_VALUES, length - taken));
    }
    taken++;
    return buffer[at];
  }

  /** The next value, which must be a whole number from {@code least} to {@code most}. */
  public long nextWithin(long least, long most) throws IOException {
    double value = next();
    if (value != Math.rint(value)) {
      throw input.refuse("holds %s where integers belong; save the matrix again", value);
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
