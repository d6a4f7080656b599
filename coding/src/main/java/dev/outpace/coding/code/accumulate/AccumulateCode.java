package dev.outpace.coding.code.accumulate;

import dev.outpace.coding.code.CheckedCode;
import dev.outpace.coding.code.DecodingPlan;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;
import dev.outpace.coding.matrix.RowSink;
import dev.outpace.coding.matrix.RowSource;
import org.jspecify.annotations.Nullable;

/** The encoder and decoder of an {@link AccumulateSpec}. */
final class AccumulateCode extends CheckedCode {
  /** A W up to this size is fetched whole, and not row by row. */
  private static final long HELD_BYTES = 16 << 20;

  private final Chain chain;

  AccumulateCode(AccumulateSpec spec) {
    super(spec, Arithmetic.PRIME);
    this.chain = new Chain(spec);
  }

  @Override
  protected void encodeInto(Matrix coded, Matrix source, int[] symbols) {
    accumulate(source, symbols, (row, col, piece) -> coded.copyRows(row, piece, 0, 1));
  }

  @Override
  protected void stream(RowSource source, int[] symbols, RowSink sink) {
    if (arithmetic.byteSize(source.rows(), source.cols()) > HELD_BYTES) {
      accumulate(source, symbols, sink);
    } else {
      Matrix held = arithmetic.zeros(source.rows(), source.cols());
      source.readPadded(0, source.rows(), 0, held, 0);
      accumulate(held, symbols, sink);
    }
  }

  /** One walk along the chain, with a running sum, gives any number of parity rows. */
  private void accumulate(RowSource source, int[] symbols, RowSink sink) {
    Matrix row = arithmetic.zeros(1, source.cols());
    for (int i = 0; i < symbols.length; i++) {
      if (symbols[i] < spec.sourceSymbols()) {
        source.readPadded(symbols[i], 1, 0, row, 0);
        sink.write(i, 0, row);
      }
    }
    Matrix sum = arithmetic.zeros(1, source.cols());
    int start = 0;
    int place = 0;
    for (int i : chain.byCut(symbols)) {
      if (chain.start(symbols[i]) != start) {
        start = chain.start(symbols[i]);
        place = start;
        sum.clearRows(0, 1);
      }
      for (; place < chain.cut(symbols[i]); place++) {
        source.readPadded(chain.rows[place], 1, 0, row, 0);
        sum.add(row);
      }
      sink.write(i, 0, sum);
    }
  }

  @Override
  protected @Nullable DecodingPlan planFor(int[] symbols) {
    Restoration restoration = Restoration.plan(spec, chain, symbols);
    return restoration == null
        ? null
        : planOf(
            () -> "inactivation",
            symbols.length,
            received -> restoration.apply((PrimeMatrix) received.transpose()).transpose(),
            received -> restoration.apply((PrimeMatrix) received),
            restoration.planOperations(),
            restoration.columnOperations());
  }
}
