package dev.outpace.coordinator.storage;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.RowSink;
import dev.outpace.coding.matrix.RowSource;
import dev.outpace.runtime.wire.StripBuffer;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;

/**
 * A matrix in {@link ScratchSpace} space, which one thread writes piece by piece and many then
 * read.
 *
 * <p>An encoder that cannot hold whole rows works through bands of columns. Each band is stored by
 * itself, row after row, so that a piece is written in one go however narrow it is. Failures are
 * {@link UncheckedIOException}s.
 */
final class ScratchMatrix implements RowSink, Closeable {
  private final StoredShape shape;
  private final ScratchSpace scratch;
  private final StripBuffer packer = new StripBuffer();

  /** The width of each band, by its first column. */
  private final Map<Integer, Integer> bands = new TreeMap<>();

  ScratchMatrix(Path folder, StoredShape shape) throws IOException {
    this.shape = shape;
    this.scratch = ScratchSpace.of(folder, offset(0, padded(shape.cols()), 0));
  }

  @Override
  public void write(int row, int col, Matrix piece) {
    if (bands.computeIfAbsent(col, first -> piece.cols()) != piece.cols()) {
      throw new IllegalArgumentException(piece + " does not fit the band at column " + col);
    }
    int width = padded(piece.cols());
    int stripRows = new StoredShape(shape.arithmetic(), piece.rows(), width).stripRows();
    for (int top = 0; top < piece.rows(); top += stripRows) {
      Matrix strip =
          piece.rows() <= stripRows
              ? piece
              : piece.rowRange(top, Math.min(piece.rows(), top + stripRows));
      try {
        scratch.write(
            offset(row + top, col, width), packer.entries(widened(strip)).asReadOnlyByteBuffer());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** Overwrites {@code count} rows of {@code into}, from {@code intoRow}, with whole rows. */
  void read(int row, int count, Matrix into, int intoRow, ReusedBuffer buffer) {
    if (bands.size() == 1 && padded(shape.cols()) == shape.cols()) {
      band(0, shape.cols(), buffer).read(row, count, 0, into, intoRow);
      return;
    }
    Matrix whole = shape.arithmetic().zeros(count, shape.cols());
    bands.forEach(
        (col, width) -> {
          Matrix piece = shape.arithmetic().zeros(count, padded(width));
          band(col, piece.cols(), buffer).read(row, count, 0, piece, 0);
          whole.copyColumns(col, piece, 0, width);
        });
    into.copyRows(intoRow, whole, 0, count);
  }

  private RowSource band(int col, int width, ReusedBuffer buffer) {
    long start = offset(0, col, width);
    return RowSource.of(
        shape.arithmetic(),
        shape.rows(),
        width,
        (offset, length) -> {
          ByteBuffer bytes = buffer.of(length);
          try {
            scratch.read(start + offset, bytes);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          return bytes;
        });
  }

  /** Of a row in the band that starts at this column, and is stored so wide. */
  private long offset(int row, int col, int width) {
    Arithmetic arithmetic = shape.arithmetic();
    return arithmetic.byteSize(shape.rows(), col) + arithmetic.byteSize(row, width);
  }

  /** Rows of bits are filled up to whole bytes, so that no two pieces share one. */
  private int padded(int width) {
    return shape.arithmetic() == Arithmetic.BINARY ? (width + 7) / 8 * 8 : width;
  }

  private Matrix widened(Matrix strip) {
    if (padded(strip.cols()) == strip.cols()) {
      return strip;
    }
    Matrix wider = shape.arithmetic().zeros(strip.rows(), padded(strip.cols()));
    wider.copyColumns(0, strip, 0, strip.cols());
    return wider;
  }

  @Override
  public void close() throws IOException {
    scratch.close();
  }
}
