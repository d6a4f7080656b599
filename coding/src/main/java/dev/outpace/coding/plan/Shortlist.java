package dev.outpace.coding.plan;

import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.model.Setting;
import java.util.ArrayList;
import java.util.List;

/** The designs of a scheme that are worth a {@link Study}. */
public record Shortlist(Setting setting, CostBasis basis) {
  /**
   * The best design. At the paper's costs it has the degree distribution (γ, ζ) that decodes
   * fastest; at the costs as built it is the one that a cluster would load.
   */
  public Candidate best(DesignRequest request) {
    Candidate choice = new Search(setting, request, basis).ranked().get(0);
    return basis.isBuilt() ? choice : retuned(choice);
  }

  /**
   * Up to {@code count} good designs. The first is the planner's choice; the others are its nearest
   * rivals, the same design with a better degree distribution among them.
   */
  public List<Candidate> leading(DesignRequest request, int count) {
    List<Candidate> ranked = new ArrayList<>(new Search(setting, request, basis).ranked());
    if (count > 1) {
      ranked.add(1, retuned(ranked.get(0)));
    }
    return ranked.stream().distinct().limit(count).toList();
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
}
