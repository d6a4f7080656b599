package dev.outpace.coding.plan;

import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.model.Draws;
import dev.outpace.coding.model.Estimate;
import dev.outpace.coding.model.LatencyModel;
import dev.outpace.coding.model.LowerBound;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.model.Summary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;

/**
 * Designs and the lower bound in one setting, all on the same delays. These are not the delays that
 * the search used, so a winner's luck does not flatter its figures.
 */
public final class Study {

  private final Setting setting;
  private final CostBasis basis;
  private final Draws draws;
  private final Summary bound;

  /** A design and its latency. */
  public record Finding(Candidate candidate, Estimate estimate) {}

  public Study(Setting setting, CostBasis basis, long seed, int draws) {
    this.setting = setting;
    this.basis = basis;
    this.draws = new Draws(setting, seed, draws);
    this.bound = this.draws.summarize(LowerBound.of(setting));
  }

  public Summary bound() {
    return bound;
  }

  /** How many sets of delays the figures rest on. */
  public int draws() {
    return draws.count();
  }

  /**
   * The best design. At the paper's costs it has the degree distribution (γ, ζ) that decodes
   * fastest; at the costs as built it is the one that a cluster would load.
   */
  public Finding best(DesignRequest request) {
    Candidate choice = new Search(setting, request, basis).ranked().get(0);
    return finding(basis.isBuilt() ? choice : retuned(choice));
  }

  /**
   * Up to {@code count} good designs. The first is the planner's choice; the others are its nearest
   * rivals, the same design with a better degree distribution among them.
   */
  public List<Finding> leading(DesignRequest request, int count) {
    List<Candidate> ranked = new ArrayList<>(new Search(setting, request, basis).ranked());
    if (count > 1) {
      ranked.add(1, retuned(ranked.get(0)));
    }
    return ranked.stream().distinct().limit(count).map(this::finding).toList();
  }

  /** The one of these findings that the planner's rule takes. */
  public Finding choice(List<Finding> findings, Objective objective) {
    List<Scored> scored =
        findings.stream()
            .map(each -> new Scored(each.candidate(), objective.of(each.estimate().total())))
            .toList();
    return findings.get(scored.indexOf(Scored.choice(scored, basis.isBuilt())));
  }

  /** Orders findings by their latency. */
  public static Comparator<Finding> by(Objective objective) {
    return Comparator.comparingDouble(finding -> objective.of(finding.estimate().total()));
  }

  /** A retuning changes the decoding time alone, and by the same amount in every draw. */
  private Candidate retuned(Candidate candidate) {
    Candidate best = candidate;
    for (Candidate rival : candidate.definition().retunings(candidate)) {
      best = decodeMillis(rival) < decodeMillis(best) ? rival : best;
    }
    return best;
  }

  private double decodeMillis(Candidate candidate) {
    return candidate.model(setting, basis).latency(new long[setting.edges()]).decodeMillis();
  }

  private Finding finding(Candidate candidate) {
    LatencyModel model = candidate.model(setting, basis);
    Estimate simulated = draws.estimate(model);
    OptionalDouble exact = model.closedFormMillis();
    // Where a design all but meets the bound, only a mean on the same draws is comparable with it.
    boolean clear = exact.isPresent() && exact.getAsDouble() > bound.mean() + bound.confidence();
    return new Finding(candidate, clear ? simulated.withExactMean(exact.getAsDouble()) : simulated);
  }
}
