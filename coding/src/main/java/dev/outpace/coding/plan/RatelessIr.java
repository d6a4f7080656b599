package dev.outpace.coding.plan;

import static dev.outpace.coding.plan.Parameters.INNER_RATE;
import static dev.outpace.coding.plan.Parameters.MIN_PRODUCTS;
import static dev.outpace.coding.plan.Parameters.OUTER_RATE;

import dev.outpace.coding.code.Code;
import dev.outpace.coding.code.lt.FailureBound;
import dev.outpace.coding.code.lt.LtSpec;
import dev.outpace.coding.code.lt.LtTuning;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.plan.SchemeParameter.Values;
import dev.outpace.coding.scheme.Assignment;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Schedule;
import dev.outpace.coding.scheme.StoppingSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * An LT code with irregular repetition and partial results: the paper's own scheme, from Section
 * IV.
 */
final class RatelessIr implements Scheme {
  private static final SchemeParameter<Double> OVERHEAD =
      new SchemeParameter<>(
          "overhead",
          "phi'/k",
          Values.number(
              "SHARE", "a share of the rows from 0 to 10", share -> share >= 0 && share <= 10),
          "The extra products that rateless-ir collects, phi'/k (default: 0.2).");

  private static final SchemeParameter<Integer> SPIKE =
      new SchemeParameter<>(
          "spike",
          "gamma",
          Values.count("DEGREE", "a degree from 1 up"),
          "The spike of rateless-ir's robust soliton, gamma (default: the planner's choice).");

  private static final SchemeParameter<Double> ZETA =
      new SchemeParameter<>(
          "zeta",
          "zeta",
          Values.number(
              "P", "a probability above 0 and below 1", zeta -> zeta >= 1e-300 && zeta < 1),
          "The robust soliton's other parameter, zeta (default: the planner's choice).");

  private static final SchemeParameter<Double> FAILURE_TARGET =
      new SchemeParameter<>(
          "failure-target",
          "Pf",
          Values.number(
              "P", "a probability from 1e-12 to 0.5", target -> target >= 1e-12 && target <= 0.5),
          "How often rateless-ir may need more than its overhead, P_f (default: 1e-5).");

  /** Each degree distribution costs a trial run of the decoder, which above this k is slow. */
  private static final int LARGEST_RETUNED = 200_000;

  /** Longer codes are not tried out, since that would hold up loading. */
  private static final int LONGEST_TRIED = 50_000;

  private static final int PATTERNS_TRIED = 5;
  private static final int SEEDS_TRIED = 8;

  /** The LT codes as built have coefficients 0 and 1 in every arithmetic. */
  private static final int COEFFICIENTS = 2;

  /** The decoder indexes the edges of its graph, some dozens a symbol, with an int. */
  private static final int LONGEST = 1 << 25;

  @Override
  public String name() {
    return Schemes.DEFAULT;
  }

  @Override
  public String summary() {
    return "An LT code and copies, with partial results (Section IV).";
  }

  @Override
  public List<SchemeParameter<?>> parameters() {
    return List.of(OUTER_RATE, INNER_RATE, MIN_PRODUCTS, OVERHEAD, SPIKE, ZETA, FAILURE_TARGET);
  }

  @Override
  public boolean insistsOnCode() {
    return true;
  }

  @Override
  public List<Candidate> candidates(DesignProblem problem) {
    int rows = problem.rows();
    CyclicDesigns designs = new CyclicDesigns(problem);
    if (rows > LONGEST / 2) {
      return designs.codedOrRepetition(List.of(), "W has too many rows for an LT code");
    }
    int asked = overhead(problem);
    LtTuning tuning = tuning(problem, asked).orElse(null);
    if (tuning == null) {
      return designs.codedOrRepetition(
          List.of(), "k = " + rows + " is too small for an LT code to help");
    }
    // Every decoder holds the whole graph, so on many nodes copies replace further coded rows.
    int longestUnasked = problem.built() ? Math.max(4 * rows, 100_000) : LONGEST;
    int distinct = rows + tuning.overhead();
    Family family =
        new Family(
            rows,
            1,
            distinct,
            LONGEST,
            longestUnasked,
            true,
            symbols -> tuning.code(rows, symbols, 0));
    List<String> raised =
        tuning.overhead() == asked
            ? List.of()
            : List.of(
                "The overhead is raised from %s to %s rows, to keep the chance of a failed decoding below %s."
                    .formatted(asked, tuning.overhead(), Rates.decimal(target(problem))));
    return designs
        .codedOrRepetition(
            List.of(family),
            "the storage has no room for the " + distinct + " rows an LT code needs")
        .stream()
        .map(candidate -> candidate.schedule().coded() ? candidate.noting(raised) : candidate)
        .toList();
  }

  @Override
  public Map<String, Object> details(Candidate candidate) {
    return candidate.schedule().coded()
        ? Map.of("overhead-rows", overheadRows(candidate))
        : Map.of();
  }

  /** The other degree distributions that meet the bound (11) at the same overhead. */
  @Override
  public List<Candidate> retunings(Candidate candidate) {
    Schedule schedule = candidate.schedule();
    int rows = schedule.sourceSymbols();
    if (candidate.code().systematic()
        || setsDistribution(candidate.problem().request())
        || rows > LARGEST_RETUNED) {
      return List.of();
    }
    return LtTuning.candidates(
            rows, overheadRows(candidate), COEFFICIENTS, target(candidate.problem()))
        .stream()
        .map(tuning -> candidate.withCode(tuning.code(rows, schedule.symbols(), 0)))
        .toList();
  }

  /** Moves on from a seed whose code fails once nodes are dead. */
  @Override
  public Candidate triedOut(Candidate choice) {
    if (choice.code().systematic() || choice.schedule().symbols() > LONGEST_TRIED) {
      return choice;
    }
    LtSpec first = (LtSpec) choice.code();
    Candidate tried = choice;
    for (int seed = 1; seed <= SEEDS_TRIED && !survivorsDecode(tried); seed++) {
      tried =
          choice.withCode(
              new LtSpec(
                  first.sourceSymbols(), first.symbols(), first.spike(), first.zeta(), seed));
    }
    return tried;
  }

  /**
   * Tries the patterns that come back in every request once nodes are dead. An unlucky seed would
   * fail on them each time, with nothing more to collect.
   */
  private static boolean survivorsDecode(Candidate candidate) {
    Design design = candidate.design();
    Code code = design.code().build(Arithmetic.BINARY);
    Assignment assignment = Assignment.of(design);
    StoppingSet set = StoppingSet.of(design);
    int edges = design.edges();
    for (int first = 0; first < Math.min(edges, PATTERNS_TRIED); first++) {
      int[] done = new int[edges];
      for (int i = 0; i < edges - candidate.toleratedFailures(); i++) {
        done[(first + i) % edges] = design.queueSymbols((first + i) % edges);
      }
      if (code.plan(assignment.symbols(set.all(done))).isEmpty()) {
        return false;
      }
    }
    return true;
  }

  /** φ′: the distinct rows that the rule waits for, beyond k. */
  private static int overheadRows(Candidate candidate) {
    Schedule schedule = candidate.schedule();
    return schedule.stop().expectedSymbols(schedule) - schedule.sourceSymbols();
  }

  private static double target(DesignProblem problem) {
    return Objects.requireNonNullElse(problem.request().get(FAILURE_TARGET), LtTuning.TARGET);
  }

  private static boolean setsDistribution(DesignRequest request) {
    return request.has(SPIKE) || request.has(ZETA);
  }

  /**
   * A distribution that was set by hand is kept, and gets the overhead that the bound (11) asks.
   */
  private static Optional<LtTuning> tuning(DesignProblem problem, int overhead) {
    int rows = problem.rows();
    DesignRequest wish = problem.request();
    double target = target(problem);
    Optional<LtTuning> chosen = LtTuning.choose(rows, overhead, COEFFICIENTS, target);
    if (chosen.isEmpty() || !setsDistribution(wish)) {
      return chosen;
    }
    int spike = Objects.requireNonNullElse(wish.get(SPIKE), chosen.get().spike());
    double zeta = Objects.requireNonNullElse(wish.get(ZETA), chosen.get().zeta());
    FailureBound bound = new FailureBound(rows, COEFFICIENTS);
    int enough = Math.max(overhead, rows / 2);
    if (spike > rows || bound.at(spike, zeta, enough) > target) {
      throw problem.refusal(
          "--spike %s with --zeta %s does not decode %s rows reliably"
              .formatted(spike, Rates.decimal(zeta), rows),
          "--spike %s --zeta %s"
              .formatted(chosen.get().spike(), Rates.decimal(chosen.get().zeta())));
    }
    for (int tooFew = overhead - 1, probe = overhead;
        enough - tooFew > 1;
        probe = (tooFew + enough) >>> 1) {
      if (bound.at(spike, zeta, probe) <= target) {
        enough = probe;
      } else {
        tooFew = probe;
      }
    }
    return Optional.of(new LtTuning(spike, zeta, enough));
  }

  /** The overhead asked for, less the few rows by which rounding would call for one more node. */
  private static int overhead(DesignProblem problem) {
    int rows = problem.rows();
    Double share = problem.request().get(OVERHEAD);
    int overhead =
        share == null ? LtTuning.defaultOverhead(rows) : (int) Math.ceil(share * rows - 1e-6);
    int queue = Math.max(1, problem.longestQueue(rows, 1));
    int nodes = (rows + overhead) / queue;
    int excess = (rows + overhead) % queue;
    return excess <= Math.min(nodes, overhead / 20) ? overhead - excess : overhead;
  }
}
