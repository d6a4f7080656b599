package dev.outpace.coding.code.inactivation;

import dev.outpace.coding.code.inactivation.Peeler.Peeled;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The inactivation decoder of Section III-A, which succeeds exactly when Gaussian elimination
 * would. It peels, sets a source symbol aside as inactive whenever peeling stalls, and finds the
 * inactive ones by dense elimination. Safe for many threads.
 */
final class InactivationDecoder {
  private final PeelingGraph graph;
  private final Arithmetic arithmetic;

  /** A workspace that the next plan may take, which spares a request most of its allocation. */
  private final AtomicReference<@Nullable Peeler> spare = new AtomicReference<>();

  InactivationDecoder(PeelingGraph graph, Arithmetic arithmetic) {
    this.graph = graph;
    this.arithmetic = arithmetic;
  }

  /** How to decode from these distinct symbols, or null if their rank is short. */
  @Nullable Substitution plan(int[] symbols) {
    return plan(symbols, Integer.MAX_VALUE);
  }

  /** Also null if peeling leaves more than so many inactive. */
  @Nullable Substitution plan(int[] symbols, int mostInactive) {
    Peeled peeled = peel(symbols, mostInactive);
    if (peeled.inactive().length > mostInactive || !peeled.mayDecode()) {
      return null;
    }
    if (peeled.inactive().length == 0) {
      return new Substitution(peeled.released(), null, peeled.edgeVisits());
    }
    DenseSystem system = new DenseSystem(arithmetic, graph.matrix, peeled);
    Matrix inverse = system.inverse;
    if (inverse == null) {
      return null;
    }
    Equations dependents = peeled.released().select(system.dependentSteps);
    return new Substitution(
        peeled.released(),
        new Substitution.Inactive(peeled.inactive(), system.chosenChecks(), inverse, dependents),
        peeled.edgeVisits() + system.operations);
  }

  boolean decodable(int[] symbols) {
    Peeled peeled = peel(symbols, Integer.MAX_VALUE);
    return peeled.mayDecode() && rank(peeled) == graph.matrix.columns();
  }

  /** The rank of these distinct rows of the matrix. */
  int rank(int[] symbols) {
    return rank(peel(symbols, Integer.MAX_VALUE));
  }

  /** The releasing symbols are triangular, and so independent. The checks add the rest. */
  private int rank(Peeled peeled) {
    int released = peeled.released().count();
    return peeled.inactive().length == 0
        ? released
        : released + new DenseSystem(arithmetic, graph.matrix, peeled).chosen.length;
  }

  private Peeled peel(int[] symbols, int mostInactive) {
    Peeler peeler = spare.getAndSet(null);
    if (peeler == null) {
      peeler = new Peeler(graph);
    }
    Peeled peeled = peeler.peel(symbols, mostInactive);
    spare.set(peeler);
    return peeled;
  }
}
