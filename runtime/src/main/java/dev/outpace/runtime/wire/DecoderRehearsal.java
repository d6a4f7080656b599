package dev.outpace.runtime.wire;

import dev.outpace.coding.code.Code;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.DecodingEffort;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Decodes made-up products once during a load. The JVM compiles code only after running it for a
 * while, and otherwise the first request would pay for that.
 */
public final class DecoderRehearsal {
  /** A usual batch. */
  public static final int VECTORS = 10;

  /** Fewer rows decode quickly even before they are compiled. */
  private static final int LEAST_ROWS = 5000;

  /** A decoding that is longer still is compiled early in its own course. */
  private static final long MOST_NANOS = 300_000_000;

  private DecoderRehearsal() {}

  /** Does nothing if it would not pay, or would take more than this much heap. */
  public static void run(CodeSpec spec, Code code, Arithmetic arithmetic, long spareBytes) {
    // As if a straggler held the first of the symbols.
    int missing = Math.min(spec.sourceSymbols() / 8, spec.symbols() - spec.cheapFrom());
    int rows = spec.cheapFrom() * spec.symbolRows();
    DecodingEffort effort = spec.effort(arithmetic, spec.cheapFrom(), VECTORS);
    if (!spec.needsDecoding()
        || rows < LEAST_ROWS
        || effort.nanos() > MOST_NANOS
        || effort.bytes() + arithmetic.byteSize(VECTORS, rows) > spareBytes) {
      return;
    }
    // A code that corrects errors takes only codewords, and zeros are one.
    Matrix products =
        spec.correctsErrors()
            ? arithmetic.zeros(VECTORS, rows)
            : arithmetic.random(VECTORS, rows, new SplittableRandom(0));
    var unused =
        code.plan(IntStream.range(missing, missing + spec.cheapFrom()).toArray())
            .map(plan -> plan.applyTransposed(products));
  }
}
