package dev.outpace.coding.code;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.RowSink;
import dev.outpace.coding.matrix.RowSource;

/**
 * Encodes a W of any size in one pass and little memory, a slice at a time.
 *
 * <p>A symbol's rows are cut into equal planes. A codeword runs through one column, and through the
 * same row of every plane of every symbol. So a slice, which is a few such rows and some columns,
 * is a small W of its own, whose symbols have fewer rows.
 *
 * @param planes 1 if the rows of a symbol are encoded independently of each other
 */
public record Slicer(CodeSpec spec, int planes) {
  /** A slice and its coded rows take about this much, and so stay in the cache. */
  private static final long USUAL_BYTES = 2 << 20;

  /** Where one row of each plane takes more than this, a slice gets only some of the columns. */
  private static final long MOST_BYTES = 16 << 20;

  /** Encodes one slice. */
  public interface Encoder {
    /** Writes the wanted symbols, of {@code symbolRows} each, into {@code coded}, which is zero. */
    void encode(Matrix coded, Matrix slice, int symbolRows);
  }

  /** Whether slices for so many coded symbols have all the columns. */
  public boolean takesWholeRows(RowSource source, int symbols) {
    return width(source, symbols) == source.cols();
  }

  /** Gives the sink the rows of the {@code symbols} coded symbols that the encoder makes. */
  public void encode(RowSource source, int symbols, RowSink sink, Encoder encoder) {
    int depth = spec.symbolRows() / planes;
    int widest = width(source, symbols);
    int deepest = (int) Math.max(1, USUAL_BYTES / layerBytes(source, symbols, widest));
    Matrix slice = source.arithmetic().zeros(0, 0);
    Matrix coded = slice;
    for (int top = 0; top < depth; top += deepest) {
      int height = Math.min(deepest, depth - top);
      for (int col = 0; col < source.cols(); col += widest) {
        int width = Math.min(widest, source.cols() - col);
        slice = shaped(slice, spec.sourceSymbols() * planes * height, width);
        coded = shaped(coded, symbols * planes * height, width);
        for (int plane = 0; plane < spec.sourceSymbols() * planes; plane++) {
          source.readPadded(plane * depth + top, height, col, slice, plane * height);
        }
        coded.clearRows(0, coded.rows());
        encoder.encode(coded, slice, planes * height);
        if (height == depth) {
          sink.write(0, col, coded);
        } else {
          for (int plane = 0; plane < symbols * planes; plane++) {
            sink.write(
                plane * depth + top, col, coded.rowRange(plane * height, (plane + 1) * height));
          }
        }
      }
    }
  }

  private static Matrix shaped(Matrix old, int rows, int cols) {
    return old.rows() == rows && old.cols() == cols ? old : old.arithmetic().zeros(rows, cols);
  }

  private int width(RowSource source, int symbols) {
    int unit = source.arithmetic() == Arithmetic.BINARY ? Long.SIZE : 16;
    long units = Math.max(1, MOST_BYTES / layerBytes(source, symbols, unit));
    return (int) Math.min(source.cols(), units * unit);
  }

  /** One row of each plane, of the source and of the coded symbols. */
  private long layerBytes(RowSource source, int symbols, int cols) {
    long rows = ((long) spec.sourceSymbols() + symbols) * planes;
    return rows * DecodingEffort.rowBytes(source.arithmetic(), Math.max(1, cols));
  }
}
