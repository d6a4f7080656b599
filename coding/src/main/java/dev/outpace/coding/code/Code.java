package dev.outpace.coding.code;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.RowSink;
import dev.outpace.coding.matrix.RowSource;
import java.util.Optional;

/** An erasure code over one arithmetic. Safe for many threads. */
public interface Code {
  /**
   * The rows of the given coded symbols, in the order given.
   *
   * @param source W; missing rows up to the code's dimension count as zero
   */
  Matrix encode(Matrix source, int[] symbols);

  /**
   * The same rows, for a W and a result of any size, in about 16 MB of heap. The sink gets every
   * entry once, in any order. A call may take a pass over W, so ask for all symbols at once.
   */
  void encode(RowSource source, int[] symbols, RowSink sink);

  /**
   * Works out, from symbol numbers alone, how to recover the source.
   *
   * @param symbols distinct symbol numbers, in any order
   * @return empty when these symbols do not determine the source; a code may also decline a set
   *     that is barely enough, and too costly to solve
   */
  Optional<DecodingPlan> plan(int[] symbols);

  /** Whether {@link #plan} would succeed. This can be much quicker than planning. */
  default boolean decodable(int[] symbols) {
    return plan(symbols).isPresent();
  }
}
