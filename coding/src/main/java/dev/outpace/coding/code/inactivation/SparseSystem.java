package dev.outpace.coding.code.inactivation;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sparse equations over GF(p), prepared by inactivation for any right sides. Immutable. */
public final class SparseSystem {
  private final Substitution substitution;

  private SparseSystem(Substitution substitution) {
    this.substitution = substitution;
  }

  /** Null if the rank is short, or if peeling leaves more unknowns than {@code mostInactive}. */
  public static @Nullable SparseSystem of(SparseRows equations, int mostInactive) {
    if (equations.rows() < equations.columns()) {
      return null;
    }
    PeelingGraph graph = PeelingGraph.sparse(equations, Integer.MAX_VALUE);
    Substitution substitution =
        new InactivationDecoder(graph, Arithmetic.PRIME)
            .plan(IntStream.range(0, equations.rows()).toArray(), mostInactive);
    return substitution == null ? null : new SparseSystem(substitution);
  }

  /** A row for each unknown, from a row for each equation. */
  public Matrix solve(Matrix rightSides) {
    return substitution.apply(rightSides);
  }

  public long planOperations() {
    return substitution.planOperations();
  }

  public long columnOperations() {
    return substitution.columnOperations();
  }
}
