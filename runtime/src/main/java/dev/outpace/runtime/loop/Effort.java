package dev.outpace.runtime.loop;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.matrix.Arithmetic;

/** Rough running times in nanoseconds. They only size chunks and choose threads. */
public final class Effort {
  private Effort() {}

  public static long product(Arithmetic arithmetic, int rows, int cols, int vectors) {
    double entries = (double) rows * cols;
    return (long)
        (arithmetic == Arithmetic.BINARY
            ? entries * Math.max(vectors, 8) / 8000
            : entries * Math.max(vectors, 5) / 50);
  }

  /** Checking products against a secret combination of rows that are this long in all. */
  public static long check(Arithmetic arithmetic, int length, int vectors) {
    return (long) length * vectors / (arithmetic == Arithmetic.BINARY ? 3 : 1);
  }

  /** Planning a rateless decoding, with cold caches. */
  public static long planning(CodeSpec code) {
    return 300L * code.sourceSymbols();
  }

  /** The extra cost of decoding from the fewest symbols that can suffice. */
  public static long tightDecoding(CodeSpec code) {
    return 500L * code.sourceSymbols();
  }

  public static long decoding(Arithmetic arithmetic, CodeSpec code, int vectors) {
    long rows = (long) code.sourceSymbols() * code.symbolRows();
    long words = arithmetic == Arithmetic.BINARY ? (vectors + 63) / 64 : vectors;
    long perWord = code.correctsErrors() ? code.symbols() - code.sourceSymbols() + 10 : 10;
    return rows * (40 + words * perWord);
  }
}
