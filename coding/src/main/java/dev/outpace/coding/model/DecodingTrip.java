package dev.outpace.coding.model;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.matrix.Arithmetic;

/**
 * What it costs to have an edge node decode, in place of the coordinator that holds the products.
 * They make the trip only if decoding takes longer than that. The coordinator and the latency model
 * both choose by this.
 *
 * @param fixedNanos two messages, and a node that wakes with cold caches; on the high side, as the
 *     estimates of decoding are
 * @param nanosPerByte packing, sending, receiving and unpacking the products and the answer
 */
public record DecodingTrip(long fixedNanos, long nanosPerByte) {
  public static final DecodingTrip USUAL = new DecodingTrip(5_000_000, 8);

  /**
   * One decoding's size.
   *
   * @param symbols the distinct symbols to decode from
   * @param erasedSource how many of the first k symbols are not among them
   */
  public record Load(
      CodeSpec code, Arithmetic arithmetic, int vectors, int symbols, int erasedSource) {
    public long productBytes() {
      return arithmetic.byteSize(vectors, (long) symbols * code.symbolRows());
    }

    /** Roughly. A systematic code that corrects no errors has only to fill in what is missing. */
    public long decodingNanos() {
      double share =
          code.systematic() && !code.correctsErrors()
              ? (double) erasedSource / code.sourceSymbols()
              : 1;
      return (long) (share * (double) code.effort(arithmetic, symbols, vectors).nanos());
    }
  }

  /** Whether the trip is worth making over a link on which it takes {@code linkNanos}. */
  public boolean pays(Load load, double linkNanos) {
    long handlingNanos = fixedNanos + nanosPerByte * load.productBytes();
    return load.code().needsDecoding()
        && (double) (load.decodingNanos() - handlingNanos) > linkNanos;
  }
}
