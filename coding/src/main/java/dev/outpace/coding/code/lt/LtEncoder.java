package dev.outpace.coding.code.lt;

import dev.outpace.coding.code.StreamEncoder;
import dev.outpace.coding.code.inactivation.SparseRows;
import dev.outpace.coding.code.inactivation.TermEncoder;
import dev.outpace.coding.matrix.RowSink;
import dev.outpace.coding.matrix.RowSource;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Encodes without the graph of the whole code, by drawing a few symbols' neighbours at a time. */
record LtEncoder(LtSpec spec) implements StreamEncoder {
  /** Their neighbours take about a megabyte. */
  private static final int SYMBOLS_AT_ONCE = 8192;

  @Override
  public void encode(RowSource source, int[] symbols, RowSink sink) {
    LtGenerator generator = new LtGenerator(spec);
    for (int done = 0; done < symbols.length; done += SYMBOLS_AT_ONCE) {
      int first = done;
      int[] next =
          Arrays.copyOfRange(symbols, first, Math.min(symbols.length, first + SYMBOLS_AT_ONCE));
      SparseRows rows = new SparseRows(spec.sourceSymbols(), generator.neighbours(next), null);
      new TermEncoder(rows, 1)
          .encode(
              source,
              IntStream.range(0, next.length).toArray(),
              (row, col, piece) -> sink.write(first + row, col, piece));
    }
  }
}
