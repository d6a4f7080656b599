package dev.outpace.client.files.dense;

import dev.outpace.client.MatrixSource.RowVisitor;
import dev.outpace.client.files.input.Bytes;
import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.input.Rows;
import dev.outpace.client.files.input.Shape;
import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Binary values that lie one after another, by rows or by columns, from a given byte on. */
public final class DenseArray implements Rows {
  /** How much of a column-major array is held at once. */
  static final int BAND_BYTES = 32 << 20;

  private static final int BUFFER_BYTES = 1 << 18;

  /** Rows that are turned together, so that each cache line of a band is fetched once. */
  private static final int TILE_ROWS = 16;

  private final Input input;
  private final long offset;
  private final Shape shape;
  private final ElementType type;
  private final ByteOrder order;
  private final boolean byColumns;

  public DenseArray(
      Input input, long offset, Shape shape, ElementType type, ByteOrder order, boolean byColumns) {
    this.input = input;
    this.offset = offset;
    this.shape = shape;
    this.type = type;
    this.order = order;
    this.byColumns = byColumns && shape.rows() > 1 && shape.cols() > 1;
    long held = input.bytes.size() - offset;
    if (held < byteSize()) {
      throw input.refuse(
          "is truncated: %d x %d %s values take %d bytes, but it holds %d; copy or save it again",
          shape.rows(), shape.cols(), type.label(), byteSize(), Math.max(0, held));
    }
  }

  public long byteSize() {
    return shape.values() * type.bytes;
  }

  @Override
  public void read(RowVisitor visitor) throws IOException {
    if (byColumns) {
      readInBands(visitor, BAND_BYTES);
    } else {
      readInOrder(visitor);
    }
  }

  private void readInOrder(RowVisitor visitor) throws IOException {
    int rowBytes = shape.cols() * type.bytes;
    int step = Math.min(shape.rows(), Math.max(1, BUFFER_BYTES / rowBytes));
    ByteBuffer buffer = ByteBuffer.allocate(step * rowBytes).order(order);
    double[] values = new double[shape.cols()];
    try (InputStream in = input.bytes.open()) {
      in.skipNBytes(offset);
      for (int first = 0; first < shape.rows(); first += step) {
        int count = Math.min(step, shape.rows() - first);
        fill(in, buffer, 0, count * rowBytes);
        for (int i = 0; i < count; i++) {
          int inexact = type.decode(buffer, i * rowBytes, values, values.length);
          if (inexact >= 0) {
            throw tooLarge(buffer.getLong(i * rowBytes + inexact * Long.BYTES), first + i, inexact);
          }
          if (!visitor.visit(first + i, values)) {
            return;
          }
        }
      }
    }
  }

  /** Gathers a band of rows with one read a column, and turns it a tile at a time. */
  void readInBands(RowVisitor visitor, int bandBytes) throws IOException {
    int cols = shape.cols();
    int bandRows = Math.min(shape.rows(), Math.max(1, bandBytes / (cols * type.bytes)));
    // An odd number of cache lines from column to column spreads them over all cache sets.
    int pieceBytes = bandRows * type.bytes;
    int stride = pieceBytes < 512 ? pieceBytes : (((pieceBytes + 63) / 64) | 1) * 64;
    ByteBuffer band = ByteBuffer.allocate(stride * cols).order(order);
    int tileRows = Math.min(Math.min(bandRows, TILE_ROWS), Math.max(1, BAND_BYTES / 8 / cols));
    double[][] tile = new double[tileRows][cols];
    Bytes bytes = bandRows < shape.rows() ? input.bytes.seekable() : input.bytes;
    for (int first = 0; first < shape.rows(); first += bandRows) {
      int count = Math.min(bandRows, shape.rows() - first);
      try (InputStream in = bytes.open()) {
        in.skipNBytes(offset + (long) first * type.bytes);
        for (int col = 0; col < cols; col++) {
          in.skipNBytes(col == 0 ? 0 : (long) (shape.rows() - count) * type.bytes);
          fill(in, band, col * stride, count * type.bytes);
        }
      }
      for (int top = 0; top < count; top += tileRows) {
        int height = Math.min(tileRows, count - top);
        turn(band, top * type.bytes, stride, tile, height, first + top);
        for (int i = 0; i < height; i++) {
          if (!visitor.visit(first + top + i, tile[i])) {
            return;
          }
        }
      }
    }
  }

  private void turn(ByteBuffer band, int start, int stride, double[][] tile, int height, int row) {
    double[] piece = new double[height];
    for (int col = 0; col < shape.cols(); col++) {
      int at = start + col * stride;
      int inexact = type.decode(band, at, piece, height);
      if (inexact >= 0) {
        throw tooLarge(band.getLong(at + inexact * Long.BYTES), row + inexact, col);
      }
      for (int i = 0; i < height; i++) {
        tile[i][col] = piece[i];
      }
    }
  }

  private void fill(InputStream in, ByteBuffer into, int at, int length) throws IOException {
    if (in.readNBytes(into.array(), into.arrayOffset() + at, length) < length) {
      throw input.refuse("is truncated: it ends before its last value; copy or save it again");
    }
  }

  private BadInputException tooLarge(long value, int row, int col) {
    return input.refuseWhole(type.digits(value), "row " + (row + 1) + ", column " + (col + 1));
  }
}
