package dev.outpace.coordinator.core.catalog;

import dev.outpace.coding.code.DecodingEffort;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.scheme.Design;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.wire.Decoder;
import java.util.function.IntToLongFunction;

/** The heap that a batch takes in one process, at its peak and on the high side. */
public record Footprint(long fixedBytes, long vectorBytes) {
  /** Bits are stored 64 to a word, so sizes grow evenly only between multiples of this. */
  private static final int WORD = 64;

  /** A straight line above a size that grows with the vectors, evenly or in whole words. */
  static Footprint above(IntToLongFunction bytes) {
    long growth = bytes.applyAsLong(Limits.BATCH_VECTORS) - bytes.applyAsLong(WORD);
    long vectorBytes = Math.max(1, -Math.floorDiv(-growth, Limits.BATCH_VECTORS - WORD));
    return new Footprint(Math.max(0, bytes.applyAsLong(1) - vectorBytes), vectorBytes);
  }

  /**
   * What the coordinator holds for a batch.
   *
   * <ul>
   *   <li>X four times: as queries and stacked, each packed and unpacked.
   *   <li>Every node's products, and one node's once more while they are checked.
   *   <li>The products chosen for decoding, gathered and packed.
   *   <li>Either the users' copies of those, or a decoding of its own and Y twice more.
   * </ul>
   */
  static Footprint ofCoordinator(Design design, Arithmetic arithmetic, int cols, Decoder decoder) {
    long storedRows = design.schedule().storedSymbols() * design.code().symbolRows();
    long codedRows = (long) design.code().symbols() * design.code().symbolRows();
    // Chunks of bits are padded to whole words.
    long receivedRows = arithmetic == Arithmetic.BINARY ? storedRows * 3 / 2 : storedRows;
    long x = DecodingEffort.rowBytes(arithmetic, cols);
    long received = DecodingEffort.rowBytes(arithmetic, receivedRows + design.longestQueueRows());
    long chosen = DecodingEffort.rowBytes(arithmetic, Math.min(storedRows, codedRows));
    long y = DecodingEffort.rowBytes(arithmetic, design.rows());
    return above(
        vectors ->
            vectors * (4 * x + received + 2 * chosen)
                + Math.max(vectors * chosen, decoder.workingBytes(vectors) + 2 * y * vectors));
  }

  public long bytes(int vectors) {
    return fixedBytes + vectors * vectorBytes;
  }

  /** How many vectors fit in so many bytes, which may be none. */
  public int vectorsIn(long bytes) {
    return (int) Math.max(0, Math.min(Integer.MAX_VALUE, (bytes - fixedBytes) / vectorBytes));
  }
}
