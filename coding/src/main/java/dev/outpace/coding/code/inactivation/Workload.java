package dev.outpace.coding.code.inactivation;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.DecodingEffort;
import dev.outpace.coding.code.inactivation.Peeler.Peeled;
import dev.outpace.coding.matrix.Arithmetic;

/**
 * The sizes that decide how long an inactivation decoding takes.
 *
 * @param peels false if no source symbol depends on an inactive one, as in plain elimination
 * @param weighted whether the matrix has entries other than 0 and 1
 * @param inactive the unknowns of the dense system
 * @param releasedTerms the terms of the symbols that release a source symbol
 * @param checkTerms the terms of the checks that determine the unknowns
 */
public record Workload(
    boolean peels, boolean weighted, int inactive, long releasedTerms, long checkTerms) {
  /** Peels some symbols, which costs little, and gives up past {@code mostInactive}. */
  public static Workload of(PeelingGraph graph, int[] symbols, int mostInactive) {
    Peeled peeled = new Peeler(graph).peel(symbols, mostInactive);
    int inactive = peeled.inactive().length;
    Equations checks = peeled.checks();
    return new Workload(
        graph.peels(),
        graph.matrix.weights() != null,
        inactive,
        peeled.released().terms(),
        checks.terms() * inactive / Math.max(1, Math.max(inactive, checks.count())));
  }

  /** The harder of two decodings of one code, in each respect. */
  public Workload max(Workload other) {
    return new Workload(
        peels,
        weighted,
        Math.max(inactive, other.inactive),
        Math.max(releasedTerms, other.releasedTerms),
        Math.max(checkTerms, other.checkTerms));
  }

  /** The time and memory of such a decoding. The factors are rounded up from measurements. */
  public DecodingEffort effort(CodeSpec code, Arithmetic arithmetic, int received, int vectors) {
    double symbolBytes = DecodingEffort.rowBytes(arithmetic, (long) code.symbolRows() * vectors);
    double termNanos = 4 + symbolBytes / 4;
    DecodingEffort peeling =
        DecodingEffort.ofCopying(code, arithmetic, received, vectors)
            .plus(100.0 * received, releasedTerms * termNanos, 24.0 * received + 2 * symbolBytes);
    if (inactive == 0) {
      return peeling;
    }
    boolean binary = arithmetic == Arithmetic.BINARY;
    double terms = (double) releasedTerms + checkTerms;
    double square = (double) inactive * inactive;
    // Writing out the dependent symbols, and then elimination, each step on a row of unknowns.
    double steps = ((peels ? terms : 0) + square) * inactive;
    return peeling.plus(
        15 * terms + (binary ? steps / 50 : steps / 2 + 60 * square),
        terms * termNanos + square * symbolBytes / (binary ? 32 : 6),
        eliminationBytes(code, arithmetic, received, symbolBytes));
  }

  private double eliminationBytes(
      CodeSpec code, Arithmetic arithmetic, int received, double symbolBytes) {
    int sources = code.sourceSymbols();
    // Another pattern may leave somewhat more unknowns.
    long unknowns = Math.min(sources, inactive + inactive / 4 + 16);
    long checks = Math.min(received, unknowns + DenseSystem.mostSpareChecks(unknowns));
    long stripRows = peels ? sources + 1 : 0;
    // A list that doubles holds up to three times its terms, and elimination five of its system.
    return 56.0 * sources
        + (weighted ? 24.0 : 12.0) * (releasedTerms + checkTerms)
        + 5.0 * checks * DecodingEffort.rowBytes(arithmetic, unknowns)
        + (arithmetic == Arithmetic.BINARY
            ? 32 * stripRows
            : ResidueStrip.bytes(stripRows, unknowns))
        + 2 * unknowns * symbolBytes;
  }
}
