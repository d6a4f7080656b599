package dev.outpace.coding.code.inactivation;

import dev.outpace.coding.matrix.Matrix;
import org.jspecify.annotations.Nullable;

/** The part of inactivation decoding that touches the products, with one row to a symbol. */
final class Substitution {
  /**
   * How to find the inactive source symbols.
   *
   * @param inverse turns the residuals of the checks into minus those symbols
   * @param dependents the releases that must be made again once they are known
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Inactive(int[] sources, Equations checks, Matrix inverse, Equations dependents) {}

  private final Equations released;
  private final @Nullable Inactive inactive;
  private final long planOperations;

  Substitution(Equations released, @Nullable Inactive inactive, long planOperations) {
    this.released = released;
    this.inactive = inactive;
    this.planOperations = planOperations;
  }

  /** The source symbols, from the received ones in the planned order. */
  Matrix apply(Matrix received) {
    int unknowns = inactiveSymbols();
    // First, the source as it would be if every inactive symbol were zero.
    Matrix source = received.arithmetic().zeros(released.count() + unknowns, received.cols());
    released.addResiduals(source, source, received);
    if (inactive != null) {
      Matrix residuals = received.arithmetic().zeros(unknowns, received.cols());
      inactive.checks().addResiduals(residuals, source, received);
      Matrix excess = inactive.inverse().times(residuals);
      for (int i = 0; i < unknowns; i++) {
        source.subtractRow(inactive.sources()[i], excess, i);
      }
      inactive.dependents().addResiduals(source, source, received);
    }
    return source;
  }

  int inactiveSymbols() {
    return inactive == null ? 0 : inactive.sources().length;
  }

  /** The edges that peeling walked, and the field operations on the dense system. */
  long planOperations() {
    return planOperations;
  }

  /** One for each term substituted, and the product with the inverse. */
  long columnOperations() {
    long unknowns = inactiveSymbols();
    return released.terms()
        + (inactive == null ? 0 : inactive.checks().terms() + inactive.dependents().terms())
        + 2 * unknowns * unknowns;
  }
}
