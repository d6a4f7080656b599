package dev.outpace.coding.plan;

import dev.outpace.coding.Durations;
import dev.outpace.coding.plan.SchemeParameter.Values;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.Hedge;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** Uncoded, with a second copy of each share on a neighbour that starts on it when it is late. */
final class Hedged implements Scheme {
  private static final SchemeParameter<Duration> HEDGE_AFTER =
      new SchemeParameter<>(
          "hedge-after",
          "after",
          Values.duration(),
          "When hedged starts a copy of late work (default: the observed p95).");

  @Override
  public String name() {
    return "hedged";
  }

  @Override
  public String summary() {
    return "Uncoded, but after a wait the nodes start on copies of late work.";
  }

  @Override
  public List<SchemeParameter<?>> parameters() {
    return List.of(HEDGE_AFTER);
  }

  @Override
  public Map<String, Object> details(Candidate candidate) {
    Hedge hedge = candidate.schedule().hedge();
    if (hedge == null) {
      return Map.of();
    }
    long nanos = hedge.afterNanos();
    return Map.of(
        HEDGE_AFTER.key(), nanos == 0 ? "p95" : Durations.format(Duration.ofNanos(nanos)));
  }

  @Override
  public List<Candidate> candidates(DesignProblem problem) {
    Family family = Family.identity(problem, problem.edges());
    int rows = family.source();
    int own = rows / problem.edges();
    int queue = Math.min(Math.min(2 * own, rows), problem.longestQueue(rows, 1));
    Duration after = problem.request().get(HEDGE_AFTER);
    // In a Hedge, 0 means the 95th percentile, so a wait of nothing is one nanosecond.
    long nanos =
        after == null
            ? 0
            : (long) Math.max(1, Math.min(0x1p60, after.toNanos() * problem.setting().timeScale()));
    return List.of(
        problem.candidate(
            family,
            rows,
            new CyclicLayout(queue),
            new CountsRule(rows, rows, false),
            queue > own ? new Hedge(own, nanos) : null));
  }
}
