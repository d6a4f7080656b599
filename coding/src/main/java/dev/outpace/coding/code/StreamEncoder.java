package dev.outpace.coding.code;

import dev.outpace.coding.matrix.RowSink;
import dev.outpace.coding.matrix.RowSource;

/** Encodes a W that is not in the heap. Safe for many threads. */
public interface StreamEncoder {
  /**
   * The rows of the given coded symbols, for a W and a result of any size, in about 16 MB of heap.
   * The sink gets every entry once, in any order. A call may take a pass over W, so ask for all
   * symbols at once.
   */
  void encode(RowSource source, int[] symbols, RowSink sink);
}
