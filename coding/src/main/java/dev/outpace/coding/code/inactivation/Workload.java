package dev.outpace.coding.code.inactivation;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.DecodingEffort;
import dev.outpace.coding.code.inactivation.Peeler.Peeled;
import dev.outpace.coding.matrix.Arithmetic;

/**
 * The sizes that decide how long an inactivation decoding takes.
 *
 * @param inactive the unknowns of the dense system
 * @param releasedTerms the terms of the symbols that release a source symbol
 * @param checkTerms the terms of the checks that determine the unknowns
 */
public record Workload(int inactive, long releasedTerms, long checkTerms) {
  /** Peels some symbols, which costs little, and gives up past {@code mostInactive}. */
  public static Workload of(PeelingGraph graph, int[] symbols, int mostInactive) {
    Peeled peeled = new Peeler(graph).peel(symbols, mostInactive);
    int inactive = peeled.inactive().length;
    Equations checks = peeled.checks();
    return new Workload(
        inactive, peeled.released().terms(), checks.terms() * inactive / (checks.count() + 1));
  }

  public Workload max(Workload other) {
    return new Workload(
        Math.max(inactive, other.inactive),
        Math.max(releasedTerms, other.releasedTerms),
        Math.max(checkTerms, other.checkTerms));
  }

  /**
   * The time and memory of such a decoding.
   *
   * @param peels false if no source symbol depends on an inactive one, as in plain elimination
   */
  public DecodingEffort effort(
      CodeSpec code, Arithmetic arithmetic, int received, int vectors, boolean peels) {
    boolean binary = arithmetic == Arithmetic.BINARY;
    double unknowns = inactive;
    double terms = (double) releasedTerms + checkTerms;
    double written = peels ? terms * unknowns : 0;
    double cube = unknowns * unknowns * unknowns;
    double planNanos =
        100.0 * received
            + (inactive == 0 ? 0 : 15 * terms)
            + (binary
                ? written / 50 + cube / 100
                : written / 2 + cube / 2 + 60 * unknowns * unknowns);

    double symbolBytes = DecodingEffort.rowBytes(arithmetic, (long) code.symbolRows() * vectors);
    double steps = terms + (inactive == 0 ? 0 : releasedTerms);
    double applyNanos =
        steps * (4 + symbolBytes / 4) + unknowns * unknowns * symbolBytes / (binary ? 32 : 6);

    // Another pattern may leave somewhat more unknowns. Elimination by halves holds about five
    // copies of the system, and each term is held twice, with its entry and room to grow.
    long most = Math.min(code.sourceSymbols(), inactive + inactive / 4 + 64);
    long systemRows = Math.min(received, most + DenseSystem.mostSpareChecks(most));
    long stripRows = peels ? code.sourceSymbols() + 1 : 0;
    double bytes =
        32.0 * code.symbols()
            + 64.0 * code.sourceSymbols()
            + 32 * terms
            + 5.0 * systemRows * DecodingEffort.rowBytes(arithmetic, most)
            + (binary ? 32 * stripRows : ResidueStrip.bytes(stripRows, most))
            + (2.0 * most + 2) * symbolBytes;
    return DecodingEffort.ofCopying(code, arithmetic, received, vectors)
        .plus(planNanos, applyNanos, bytes);
  }
}
