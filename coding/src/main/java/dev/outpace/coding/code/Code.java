package dev.outpace.coding.code;

import dev.outpace.coding.matrix.Matrix;
import java.util.Optional;

/** An erasure code over one arithmetic. Safe for many threads. */
public interface Code extends StreamEncoder {
  /**
   * The rows of the given coded symbols, in the order given.
   *
   * @param source W; missing rows up to the code's dimension count as zero
   */
  Matrix encode(Matrix source, int[] symbols);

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
