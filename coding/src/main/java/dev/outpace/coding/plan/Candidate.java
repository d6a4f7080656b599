package dev.outpace.coding.plan;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.model.LatencyModel;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Schedule;
import java.util.List;
import java.util.stream.Stream;

/**
 * A design under consideration.
 *
 * @param problem what it was made for
 * @param toleratedFailures how many nodes, whichever they are, may never answer
 * @param notices what a user should be told if this one is taken
 * @param explanations those of the notices that only explain a choice or a cost, and warn of
 *     nothing
 */
public record Candidate(
    DesignProblem problem,
    Schedule schedule,
    CodeSpec code,
    int toleratedFailures,
    List<String> notices,
    List<String> explanations) {
  Candidate(
      DesignProblem problem,
      Schedule schedule,
      CodeSpec code,
      int toleratedFailures,
      List<String> warnings) {
    this(problem, schedule, code, toleratedFailures, warnings, List.of());
  }

  /** The name of its scheme. */
  public String scheme() {
    return definition().name();
  }

  Scheme definition() {
    return problem.request().definition();
  }

  Candidate noting(List<String> more) {
    List<String> all = Stream.concat(notices.stream(), more.stream()).toList();
    return new Candidate(problem, schedule, code, toleratedFailures, all, explanations);
  }

  Candidate explaining(List<String> more) {
    List<String> all = Stream.concat(explanations.stream(), more.stream()).toList();
    return new Candidate(problem, schedule, code, toleratedFailures, noting(more).notices, all);
  }

  Candidate madeFor(DesignProblem other) {
    return new Candidate(other, schedule, code, toleratedFailures, notices, explanations);
  }

  Candidate withCode(CodeSpec other) {
    return new Candidate(problem, schedule, other, toleratedFailures, notices, explanations);
  }

  LatencyModel model(Setting setting, CostBasis basis) {
    return LatencyModel.of(setting, schedule, code, basis);
  }

  Design design() {
    return new Design(
        scheme(),
        schedule.rows(),
        schedule.edges(),
        code,
        schedule.layout(),
        schedule.stop(),
        schedule.hedge());
  }
}
