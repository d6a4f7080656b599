package dev.outpace.coding.code.inactivation;

import dev.outpace.coding.code.DecodingEffort;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;
import dev.outpace.coding.matrix.RowSink;
import dev.outpace.coding.matrix.RowSource;

/**
 * Multiplies rows of a sparse matrix by a W that is not in the heap, fetching a block of W for each
 * term. It holds only a few rows, however many blocks W has.
 */
public record TermEncoder(SparseRows matrix, int symbolRows) {
  /** A sum and a term of this size stay in a near cache. */
  private static final long RUN_BYTES = 1 << 15;

  /** Coded rows are handed on in pieces of this size. */
  private static final long PIECE_BYTES = 1 << 19;

  /** Gives the sink these rows of the product, in order. */
  public void encode(RowSource source, int[] symbols, RowSink sink) {
    int cols = source.cols();
    long rowBytes = DecodingEffort.rowBytes(source.arithmetic(), cols);
    int run = (int) Math.max(1, Math.min(symbolRows, RUN_BYTES / rowBytes));
    Matrix term = source.arithmetic().zeros(run, cols);
    Matrix sum = source.arithmetic().zeros(run, cols);
    Matrix piece = source.arithmetic().zeros((int) Math.max(run, PIECE_BYTES / rowBytes), cols);
    int written = 0;
    int filled = 0;
    for (int symbol : symbols) {
      for (int top = 0; top < symbolRows; top += run) {
        int height = Math.min(run, symbolRows - top);
        if (filled + height > piece.rows()) {
          sink.write(written, 0, piece.rowRange(0, filled));
          written += filled;
          filled = 0;
        }
        sum.clearRows(0, run);
        Adjacency lists = matrix.lists();
        for (int at = lists.starts[symbol]; at < lists.starts[symbol + 1]; at++) {
          source.readPadded(lists.items[at] * symbolRows + top, height, 0, term, 0);
          scale(term, matrix.weight(at));
          sum.add(term);
        }
        piece.copyRows(filled, sum, 0, height);
        filled += height;
      }
    }
    sink.write(written, 0, piece.rowRange(0, filled));
  }

  private static void scale(Matrix term, long weight) {
    if (weight != 1) {
      int[] values = ((PrimeMatrix) term).values();
      for (int i = 0; i < values.length; i++) {
        values[i] = PrimeMatrix.residue(weight * values[i]);
      }
    }
  }
}
