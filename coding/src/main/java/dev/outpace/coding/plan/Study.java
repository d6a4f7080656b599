package dev.outpace.coding.plan;

import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.model.Draws;
import dev.outpace.coding.model.Estimate;
import dev.outpace.coding.model.LatencyModel;
import dev.outpace.coding.model.LatencySummary;
import dev.outpace.coding.model.LowerBound;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.policy.Policies;
import dev.outpace.coding.policy.Policy;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * Designs and the lower bound in one setting, all on the same delays. These are not the delays that
 * the search used, so a winner's luck does not flatter its figures.
 */
public final class Study {
  private final Setting setting;
  private final Setting boundSetting;
  private final CostBasis basis;
  private final Draws draws;
  private final LatencySummary bound;
  private final List<Finding> findings;

  /**
   * A design and its latency.
   *
   * @param capacity the most requests a second that it completes; empty if the setting has no rate
   * @param stable false if the rate is beyond that, so that the latency grows with the draws
   */
  public record Finding(
      Candidate candidate,
      Policy policy,
      Estimate estimate,
      OptionalDouble capacity,
      boolean stable) {
    Scored scored(Objective objective) {
      return stable
          ? new Scored(candidate, objective.of(estimate.total()))
          : Scored.overloaded(candidate, capacity.orElseThrow());
    }
  }

  /** Simulates the designs under the paper's policy, and the bound. */
  public Study(Setting setting, CostBasis basis, List<Candidate> designs, long seed, int draws) {
    this(setting, basis, designs, List.of(Policies.ALL), seed, draws);
  }

  /** Simulates the designs under each policy, and the bound. */
  public Study(
      Setting setting,
      CostBasis basis,
      List<Candidate> designs,
      List<Policy> policies,
      long seed,
      int draws) {
    this.setting = setting;
    this.basis = basis;
    this.draws = new Draws(setting, seed, draws);
    Setting covering = setting;
    for (Candidate design : designs) {
      covering = Storage.covering(covering, design.schedule());
    }
    this.boundSetting = covering;
    this.bound = this.draws.summarize(LowerBound.of(covering));
    this.findings = designs.parallelStream().flatMap(design -> findings(design, policies)).toList();
  }

  /** How many draws take a few seconds; without limit unless some design needs tests of rank. */
  public static int affordableDraws(Setting setting, CostBasis basis, List<Candidate> designs) {
    return designs.stream()
        .mapToInt(design -> design.model(setting, basis).affordableDraws())
        .min()
        .orElse(Integer.MAX_VALUE);
  }

  /** In the order of the designs. */
  public List<Finding> findings() {
    return findings;
  }

  /** Theorem 1 or 2, which leave out links and waiting. */
  public LatencySummary bound() {
    return bound;
  }

  /** The setting with storage enough for every design, which is what the bound is for. */
  public Setting boundSetting() {
    return boundSetting;
  }

  /** How many sets of delays the figures rest on. */
  public int draws() {
    return draws.count();
  }

  /** The findings, fastest first. Those that cannot keep up come last, by their capacity. */
  public List<Finding> ranked(Objective objective) {
    return findings.stream()
        .sorted(Comparator.comparing(each -> each.scored(objective), Scored.FASTEST))
        .toList();
  }

  /** The finding that the planner's rule takes. */
  public Finding choice(Objective objective) {
    List<Finding> ranked = ranked(objective);
    List<Scored> scored = ranked.stream().map(each -> each.scored(objective)).toList();
    return ranked.get(scored.indexOf(Scored.choice(scored, basis.isBuilt())));
  }

  private Stream<Finding> findings(Candidate candidate, List<Policy> policies) {
    LatencyModel model = candidate.model(setting, basis);
    return policies.stream()
        .map(asked -> Policies.of(candidate.schedule(), asked))
        .distinct()
        .map(policy -> finding(candidate, model.under(policy)));
  }

  private Finding finding(Candidate candidate, LatencyModel model) {
    Estimate simulated = draws.estimate(model);
    if (setting.rate() > 0) {
      double capacity = draws.capacity(model);
      return new Finding(
          candidate,
          model.policy(),
          simulated,
          OptionalDouble.of(capacity),
          setting.rate() < capacity);
    }
    OptionalDouble exact = model.closedFormMillis();
    // Where a design all but meets the bound, only a mean on the same draws is comparable with it.
    boolean clear = exact.isPresent() && exact.getAsDouble() > bound.mean() + bound.confidence();
    Estimate estimate = clear ? simulated.withExactMean(exact.getAsDouble()) : simulated;
    return new Finding(candidate, model.policy(), estimate, OptionalDouble.empty(), true);
  }
}
