package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.privacy.Sharing;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Packed;
import java.util.List;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What each node multiplies in one batch: X, or for a private model its share of X. The shares are
 * made once, so however often an order is repeated, it carries the same one. Immutable.
 */
final class NodeInputs {
  private static final long DRAWING_NANOS_PER_BYTE = 20;

  private final BatchVectors clear;
  private final @Nullable Sharing sharing;
  private final List<Packed> shares;

  /** A calculation, which takes about {@link #nanos}. */
  NodeInputs(Model model, BatchVectors clear, RandomGenerator secret) {
    this.clear = clear;
    Design design = model.design();
    if (design.privacy() == 0) {
      sharing = null;
      shares = List.of();
    } else {
      Matrix x = clear.matrix();
      sharing = new Sharing(x.arithmetic(), design.edges(), design.privacy(), x.rows());
      IntFunction<Matrix> share = sharing.split(x, secret);
      shares = IntStream.range(0, design.edges()).mapToObj(share).map(Matrices::pack).toList();
    }
  }

  static long nanos(Model model, int vectors) {
    Design design = model.design();
    long bytes = model.arithmetic().byteSize(vectors, model.scaling().cols());
    return design.privacy() * bytes * (DRAWING_NANOS_PER_BYTE + design.edges());
  }

  /** Null if the nodes get X itself. */
  @Nullable Sharing sharing() {
    return sharing;
  }

  Packed packed(int node) {
    return sharing == null ? clear.packed() : shares.get(node);
  }

  /** A calculation, for any thread. */
  Matrix matrix(int node) {
    Matrix x = clear.matrix();
    return sharing == null ? x : Matrices.unpack(shares.get(node), x.arithmetic());
  }
}
