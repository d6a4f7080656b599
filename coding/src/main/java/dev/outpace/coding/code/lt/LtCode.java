package dev.outpace.coding.code.lt;

import dev.outpace.coding.code.CheckedCode;
import dev.outpace.coding.code.DecodingPlan;
import dev.outpace.coding.code.lt.Peeler.Peeled;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * An LT code with coefficients 0 and 1, and its inactivation decoder: peel, express the left-over
 * symbols in the inactive source symbols, and solve that small dense system.
 */
final class LtCode extends CheckedCode {
  private static final int PANEL_BITS = 256;

  private final LtGraph graph;

  /** A workspace that the next plan may take, which spares a request most of its allocation. */
  private final AtomicReference<@Nullable Peeler> spare = new AtomicReference<>();

  LtCode(LtSpec spec, Arithmetic arithmetic) {
    super(spec, arithmetic);
    this.graph = new LtGraph(spec);
  }

  @Override
  protected void encodeInto(Matrix coded, Matrix source, int[] symbols) {
    Adjacency neighbours = graph.neighbours;
    long terms = Arrays.stream(symbols).mapToLong(neighbours::size).sum();
    if (source instanceof PrimeMatrix residues
        && ResidueStrips.pay(spec.sourceSymbols(), source.cols(), terms)) {
      new ResidueStrips(spec.sourceSymbols(), source.cols())
          .encode((PrimeMatrix) coded, residues, neighbours, symbols);
      return;
    }
    for (int row = 0; row < symbols.length; row++) {
      int symbol = symbols[row];
      for (int at = neighbours.starts[symbol]; at < neighbours.starts[symbol + 1]; at++) {
        if (neighbours.items[at] < source.rows()) {
          coded.addRow(row, source, neighbours.items[at]);
        }
      }
    }
  }

  @Override
  protected @Nullable DecodingPlan planFor(int[] symbols) {
    Peeled peeled = peel(symbols);
    if (peeled == null) {
      return null;
    }
    Equations released = peeled.released();
    long inactive = peeled.inactive().length;
    if (inactive == 0) {
      return planOf(
          "inactivation",
          symbols.length,
          received -> substitute(released, received),
          peeled.edgeVisits(),
          released.terms());
    }
    Tableau.Solution solution = Tableau.invert(denseSystem(peeled));
    if (solution == null) {
      return null;
    }
    Equations checks = peeled.checks().select(solution.rows());
    long expressing = (released.terms() + peeled.checks().terms()) * inactive;
    long eliminating = 2 * inactive * inactive * peeled.checks().count();
    return planOf(
        "inactivation",
        symbols.length,
        received -> solve(peeled, checks, solution.inverse(), received),
        peeled.edgeVisits() + expressing + eliminating,
        2 * released.terms() + checks.terms() + 2 * inactive * inactive);
  }

  private @Nullable Peeled peel(int[] symbols) {
    Peeler peeler = spare.getAndSet(null);
    if (peeler == null) {
      peeler = new Peeler(graph);
    }
    Peeled peeled = peeler.peel(symbols);
    spare.set(peeler);
    return peeled;
  }

  /**
   * Entry (i, j) is what inactive source symbol j adds to the residual of check i. It is found by
   * decoding unit vectors, a panel of columns at a time so that memory stays linear in k.
   */
  private Matrix denseSystem(Peeled peeled) {
    return arithmetic == Arithmetic.BINARY ? binarySystem(peeled) : primeSystem(peeled);
  }

  private Matrix primeSystem(Peeled peeled) {
    int unknowns = peeled.inactive().length;
    PrimeMatrix system = new PrimeMatrix(peeled.checks().count(), unknowns);
    ResidueStrips source = new ResidueStrips(spec.sourceSymbols(), unknowns);
    for (int first = 0; first < unknowns; first += source.width) {
      int[][] residuals = new int[system.rows()][source.width];
      source.setUnits(peeled.inactive(), first);
      peeled.released().addResiduals(source.rows, source);
      peeled.checks().addResiduals(residuals, source);
      int count = Math.min(source.width, unknowns - first);
      for (int row = 0; row < residuals.length; row++) {
        System.arraycopy(residuals[row], 0, system.values(), row * unknowns + first, count);
      }
    }
    return system;
  }

  private Matrix binarySystem(Peeled peeled) {
    int[] inactive = peeled.inactive();
    int checkCount = peeled.checks().count();
    int width = Math.min(inactive.length, PANEL_BITS);
    Matrix system = arithmetic.zeros(checkCount, inactive.length);
    Matrix source = arithmetic.zeros(spec.sourceSymbols(), width);
    for (int first = 0; first < inactive.length; first += width) {
      int count = Math.min(width, inactive.length - first);
      for (int col = 0; col < count; col++) {
        source.set(inactive[first + col], col, 1);
      }
      Matrix residuals = arithmetic.zeros(checkCount, width);
      peeled.released().addResiduals(source, source, null);
      peeled.checks().addResiduals(residuals, source, null);
      system.copyColumns(first, residuals, 0, count);
      for (int col = 0; col < count; col++) {
        source.set(inactive[first + col], col, 0);
      }
    }
    return system;
  }

  /** The source as it would be if every inactive source symbol were zero. */
  private Matrix substitute(Equations released, Matrix received) {
    Matrix source = arithmetic.zeros(spec.sourceSymbols(), received.cols());
    released.addResiduals(source, source, received);
    return source;
  }

  /** Finds the inactive source symbols that cancel the checks' residuals, and substitutes again. */
  private Matrix solve(Peeled peeled, Equations checks, Matrix inverse, Matrix received) {
    int[] inactive = peeled.inactive();
    Matrix source = substitute(peeled.released(), received);
    Matrix residuals = arithmetic.zeros(inactive.length, received.cols());
    checks.addResiduals(residuals, source, received);
    Matrix excess = inverse.times(residuals);
    for (int i = 0; i < inactive.length; i++) {
      source.subtractRow(inactive[i], excess, i);
    }
    peeled.released().addResiduals(source, source, received);
    return source;
  }
}
