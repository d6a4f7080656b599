package dev.outpace.coordinator.core.catalog;

import dev.outpace.coding.code.DecodingEffort;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.privacy.Sharing;
import dev.outpace.coding.scheme.Design;
import dev.outpace.runtime.Limits;
import java.util.function.IntToLongFunction;

/** The heap that a batch takes in one process, by its vectors: at its peak and on the high side. */
public final class Footprint {
  private final IntToLongFunction bytes;

  private Footprint(IntToLongFunction bytes) {
    this.bytes = bytes;
  }

  /** {@code bytes} must not shrink with the vectors. */
  static Footprint of(IntToLongFunction bytes) {
    return new Footprint(bytes);
  }

  /**
   * What the coordinator holds for a batch, unless it has to decode it too.
   *
   * <ul>
   *   <li>X four times: as queries and stacked, each packed and unpacked.
   *   <li>Every node's products, and one node's once more while they are checked.
   *   <li>The products chosen for decoding, gathered and packed.
   *   <li>Either the users' copies of those, or Y twice: unpacked, and packed for the users.
   *   <li>For a private model, the masks, every node's share, and one more while it is made or
   *       checked.
   * </ul>
   */
  static Footprint ofCoordinator(Design design, Arithmetic arithmetic, int cols) {
    long storedRows = design.schedule().storedSymbols() * design.code().symbolRows();
    long codedRows = (long) design.code().symbols() * design.code().symbolRows();
    // Chunks of bits are padded to whole words.
    long receivedRows = arithmetic == Arithmetic.BINARY ? storedRows * 3 / 2 : storedRows;
    long x = DecodingEffort.rowBytes(arithmetic, cols);
    long received = DecodingEffort.rowBytes(arithmetic, receivedRows + design.longestQueueRows());
    long chosen = DecodingEffort.rowBytes(arithmetic, Math.min(storedRows, codedRows));
    long y = DecodingEffort.rowBytes(arithmetic, design.rows());
    long vectorBytes = 4 * x + received + 2 * chosen + Math.max(chosen, 2 * y);
    if (design.privacy() == 0) {
      return of(vectors -> vectors * vectorBytes);
    }
    long withShares = vectorBytes + (design.privacy() + design.edges() + 1) * x;
    return of(vectors -> Sharing.shareRows(arithmetic, design.edges(), vectors) * withShares);
  }

  /** This and another together, worked out in advance. */
  Footprint plus(IntToLongFunction more) {
    long[] table = new long[Limits.BATCH_VECTORS + 1];
    for (int vectors = 1; vectors < table.length; vectors++) {
      table[vectors] = Math.max(table[vectors - 1], bytes(vectors) + more.applyAsLong(vectors));
    }
    return of(vectors -> table[vectors]);
  }

  /** For a batch of 1 to {@link Limits#BATCH_VECTORS} vectors. */
  public long bytes(int vectors) {
    return bytes.applyAsLong(vectors);
  }

  /** How many vectors fit in this room, which may be none, in batches as wide as they can be. */
  public int vectorsIn(long room) {
    long widestBatches = room / Math.max(1, bytes(Limits.BATCH_VECTORS));
    if (widestBatches > 0) {
      return (int) Math.min(widestBatches, Limits.QUERIES_IN_FLIGHT) * Limits.BATCH_VECTORS;
    }
    int fitting = 0;
    for (int step = Limits.BATCH_VECTORS / 2; step > 0; step /= 2) {
      fitting += bytes(fitting + step) <= room ? step : 0;
    }
    return fitting;
  }
}
