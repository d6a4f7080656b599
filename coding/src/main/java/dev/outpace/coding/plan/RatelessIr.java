package dev.outpace.coding.plan;

import dev.outpace.coding.code.lt.FailureBound;
import dev.outpace.coding.code.lt.LtTuning;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** An LT code with irregular repetition and partial results: the paper's own scheme. */
final class RatelessIr implements Scheme {
  /** The LT codes as built have coefficients 0 and 1 in every arithmetic. */
  static final int COEFFICIENTS = 2;

  /** The decoder indexes the edges of its graph, some dozens a symbol, with an int. */
  private static final int LONGEST = 1 << 25;

  @Override
  public String name() {
    return Schemes.DEFAULT;
  }

  @Override
  public Set<Knob> knobs() {
    return Set.of(
        Knob.OUTER_RATE,
        Knob.INNER_RATE,
        Knob.MIN_PRODUCTS,
        Knob.OVERHEAD,
        Knob.SPIKE,
        Knob.ZETA,
        Knob.FAILURE_TARGET);
  }

  @Override
  public boolean insistsOnCode() {
    return true;
  }

  @Override
  public List<Candidate> candidates(DesignProblem brief) {
    int rows = brief.rows();
    CyclicDesigns designs = new CyclicDesigns(brief);
    if (rows > LONGEST / 2) {
      return designs.codedOrRepetition(List.of(), "W has too many rows for an LT code");
    }
    int asked = overhead(brief);
    LtTuning tuning = tuning(brief, asked).orElse(null);
    if (tuning == null) {
      return designs.codedOrRepetition(
          List.of(), "k = " + rows + " is too small for an LT code to help");
    }
    // Every decoder holds the whole graph, so on many nodes copies replace further coded rows.
    int longestUnasked = brief.built() ? Math.max(4 * rows, 100_000) : LONGEST;
    int distinct = rows + tuning.overhead();
    Family family =
        new Family(
            rows,
            1,
            distinct,
            LONGEST,
            longestUnasked,
            true,
            symbols -> tuning.code(rows, symbols, brief.request().codeSeed()));
    List<String> raised =
        tuning.overhead() == asked
            ? List.of()
            : List.of(
                "The overhead is raised from %s to %s rows, to keep the chance of a failed decoding below %s."
                    .formatted(
                        asked, tuning.overhead(), Rates.decimal(brief.request().lt().target())));
    return designs
        .codedOrRepetition(
            List.of(family),
            "the storage has no room for the " + distinct + " rows an LT code needs")
        .stream()
        .map(candidate -> candidate.schedule().coded() ? candidate.noting(raised) : candidate)
        .toList();
  }

  /** A distribution that was set by hand is kept, and gets the overhead that it needs. */
  private static Optional<LtTuning> tuning(DesignProblem brief, int overhead) {
    int rows = brief.rows();
    LtRequest wish = brief.request().lt();
    Optional<LtTuning> chosen = LtTuning.choose(rows, overhead, COEFFICIENTS, wish.target());
    if (chosen.isEmpty() || !wish.setsDistribution()) {
      return chosen;
    }
    int spike = Objects.requireNonNullElse(wish.spike(), chosen.get().spike());
    double zeta = Objects.requireNonNullElse(wish.zeta(), chosen.get().zeta());
    FailureBound bound = new FailureBound(rows, COEFFICIENTS);
    int enough = Math.max(overhead, rows / 2);
    if (spike > rows || bound.at(spike, zeta, enough) > wish.target()) {
      throw brief.refusal(
          "--spike %s with --zeta %s does not decode %s rows reliably"
              .formatted(spike, Rates.decimal(zeta), rows),
          "--spike %s --zeta %s"
              .formatted(chosen.get().spike(), Rates.decimal(chosen.get().zeta())));
    }
    for (int tooFew = overhead - 1, probe = overhead;
        enough - tooFew > 1;
        probe = (tooFew + enough) >>> 1) {
      if (bound.at(spike, zeta, probe) <= wish.target()) {
        enough = probe;
      } else {
        tooFew = probe;
      }
    }
    return Optional.of(new LtTuning(spike, zeta, enough));
  }

  /** The overhead asked for, less the few rows by which rounding would call for one more node. */
  private static int overhead(DesignProblem brief) {
    int rows = brief.rows();
    Double share = brief.request().overhead();
    int overhead =
        share == null ? LtTuning.defaultOverhead(rows) : (int) Math.ceil(share * rows - 1e-6);
    int queue = Math.max(1, brief.longestQueue(rows, 1));
    int nodes = (rows + overhead) / queue;
    int excess = (rows + overhead) % queue;
    return excess <= Math.min(nodes, overhead / 20) ? overhead - excess : overhead;
  }
}
