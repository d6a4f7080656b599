package dev.outpace.coding.code;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.BitMatrix;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;
import dev.outpace.coding.matrix.RowSink;
import dev.outpace.coding.matrix.RowSource;

/** No coding at all: decoding only puts the rows back in order. */
final class IdentityCode extends CheckedCode {
  IdentityCode(IdentitySpec spec, Arithmetic arithmetic) {
    super(spec, arithmetic);
  }

  @Override
  protected void encodeInto(Matrix coded, Matrix source, int[] symbols) {
    for (int i = 0; i < symbols.length; i++) {
      if (symbols[i] < source.rows()) {
        coded.copyRows(i, source, symbols[i], 1);
      }
    }
  }

  @Override
  protected void stream(RowSource source, int[] symbols, RowSink sink) {
    Matrix row = arithmetic.zeros(1, source.cols());
    for (int i = 0; i < symbols.length; i++) {
      source.readPadded(symbols[i], 1, 0, row, 0);
      sink.write(i, 0, row);
    }
  }

  @Override
  protected DecodingPlan planFor(int[] symbols) {
    int[] order = symbols.clone();
    return planOf(
        () -> "none",
        order.length,
        received -> reorder(received, order),
        received -> reorderColumns(received, order),
        0,
        0);
  }

  private Matrix reorderColumns(Matrix received, int[] order) {
    return received instanceof PrimeMatrix residues
        ? residues.scatterColumns(order, order.length)
        : reorder(received.transpose(), order).transpose();
  }

  private Matrix reorder(Matrix received, int[] order) {
    Matrix source = arithmetic.zeros(order.length, received.cols());
    if (received instanceof BitMatrix bits && bits.stride() == 1) {
      long[] words = ((BitMatrix) source).words();
      for (int row = 0; row < order.length; row++) {
        words[order[row]] = bits.words()[row];
      }
      return source;
    }
    int from = 0;
    for (int to = 1; to <= order.length; to++) {
      // Rows mostly arrive in runs, and a run is one copy.
      if (to == order.length || order[to] != order[to - 1] + 1) {
        source.copyRows(order[from], received, from, to - from);
        from = to;
      }
    }
    return source;
  }
}
