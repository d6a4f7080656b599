package dev.outpace.runtime.link;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.KernelFootprint;
import dev.outpace.coding.scheme.Design;

/**
 * The heap that a batch takes on a node, on the high side. The node sets this much aside, and the
 * coordinator sizes batches by it.
 */
public final class NodeMemory {
  /** A node sends products in chunks of at most this size, rounded up to a step of rows. */
  public static final int CHUNK_BYTES = 512 << 10;

  /** A matrix that arrives is held as pieces, then as one array, then as a matrix. */
  private static final int COPIES_ARRIVING = 3;

  /** A chunk is computed in slices, joined and packed, while the last one may not have left. */
  private static final int COPIES_OF_A_CHUNK = 4;

  private static final int USUAL_VECTORS = 10;

  private NodeMemory() {}

  /** For multiplying a queue by a batch, until the stop. */
  public static long jobBytes(
      Arithmetic arithmetic, int cols, int queueRows, int stepRows, int vectors) {
    // Either is a bound. Choosing by the model alone keeps the size a straight line in the vectors.
    long chunk =
        arithmetic.byteSize(USUAL_VECTORS, queueRows) <= CHUNK_BYTES
            ? arithmetic.byteSize(vectors, queueRows)
            : CHUNK_BYTES + arithmetic.byteSize(vectors, stepRows);
    return COPIES_ARRIVING * arithmetic.byteSize(vectors, cols)
        + KernelFootprint.ofMultiplication(arithmetic, queueRows, cols, vectors)
        + COPIES_OF_A_CHUNK * chunk;
  }

  /** For decoding a batch, from however many symbols. */
  public static long decodingBytes(Design design, Arithmetic arithmetic, int vectors) {
    CodeSpec code = design.code();
    return Math.max(
        decodingBytes(design, arithmetic, code.sourceSymbols(), vectors),
        decodingBytes(design, arithmetic, code.symbols(), vectors));
  }

  /** For decoding a batch from this many symbols, until the answer has left. */
  public static long decodingBytes(Design design, Arithmetic arithmetic, int symbols, int vectors) {
    CodeSpec code = design.code();
    return COPIES_ARRIVING * arithmetic.byteSize(vectors, (long) symbols * code.symbolRows())
        + code.effort(arithmetic, symbols, vectors).bytes()
        + 2 * arithmetic.byteSize(vectors, design.rows());
  }
}
