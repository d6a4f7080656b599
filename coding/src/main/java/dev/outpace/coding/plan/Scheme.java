package dev.outpace.coding.plan;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.scheme.Schedule;
import java.util.List;
import java.util.Map;

/** A family of designs. To add one, implement this and list it in {@link Schemes}. */
public interface Scheme {
  /** Its name in tables and results. */
  String name();

  /** What it is, in one sentence for {@code scheme list}. */
  String summary();

  /** The parameters that can be set by hand. */
  List<SchemeParameter<?>> parameters();

  /**
   * The designs worth comparing, at least one, all within the storage limit. Among equals the
   * search takes the first.
   *
   * @throws dev.outpace.coding.BadInputException if what was set by hand cannot work
   */
  List<Candidate> candidates(DesignProblem problem);

  /** The value of {@code --scheme} that stands for it. */
  default String source() {
    return name();
  }

  /** The schemes among which the search chooses when this one is asked for. */
  default List<Scheme> contenders() {
    return List.of(this);
  }

  /** Whether it has designs in this arithmetic. If not, {@link #candidates} refuses. */
  default boolean supports(Arithmetic arithmetic) {
    return true;
  }

  /** False if its designs store what they store, whatever the storage limit. */
  default boolean sizedByPlanner() {
    return true;
  }

  /** Whether a cluster gets this scheme's outer code even where repetition would be faster. */
  default boolean insistsOnCode() {
    return false;
  }

  /**
   * For a scheme that does not insist: how many times as slow as repetition its code may be, and
   * still be what a cluster gets.
   */
  default double codeAllowance(DesignRequest request) {
    return 1;
  }

  /**
   * Roughly what encoding costs, in products of W with one vector. Unless a scheme knows better, a
   * coded row beyond the first k costs as much as 50 rows of such a product.
   */
  default double encodingPasses(Schedule schedule) {
    return 50.0 * (schedule.symbols() - schedule.sourceSymbols()) / schedule.sourceSymbols();
  }

  /** Whether users expect it to survive a node that never answers. */
  default boolean redundant() {
    return true;
  }

  /** What tells one of its designs from another, beyond what the code and the rule say. */
  default Map<String, Object> details(Candidate candidate) {
    return Map.of();
  }

  /** The rate that, with the values of its code and rule, singles out one of its designs. */
  default Map<String, String> definingRates(Candidate candidate) {
    return Map.of(
        Parameters.OUTER_RATE.key(),
        Rates.exact(candidate.schedule().sourceSymbols(), candidate.schedule().symbols()));
  }

  /** The same design with other codes, which differ from its own in decoding time alone. */
  default List<Candidate> retunings(Candidate candidate) {
    return List.of();
  }

  /** The chosen design after any trial that is too slow to run on every candidate. */
  default Candidate triedOut(Candidate choice) {
    return choice;
  }
}
