package dev.outpace.runtime.loop;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.matrix.Arithmetic;

/**
 * Rough running times in nanoseconds. They only size chunks and choose threads. For a decoding, a
 * code answers itself: see {@link CodeSpec#effort}.
 */
public final class Effort {
  private Effort() {}

  public static long product(Arithmetic arithmetic, int rows, int cols, int vectors) {
    double entries = (double) rows * cols;
    return (long)
        (arithmetic == Arithmetic.BINARY
            ? entries * Math.max(vectors, 8) / 8000
            : entries * Math.max(vectors, 5) / 16);
  }

  /** Checking products against a secret combination of rows that are this long in all. */
  public static long check(Arithmetic arithmetic, int length, int vectors) {
    return (long) length * vectors / (arithmetic == Arithmetic.BINARY ? 3 : 1);
  }
}
