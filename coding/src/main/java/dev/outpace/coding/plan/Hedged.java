package dev.outpace.coding.plan;

import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.Hedge;
import java.time.Duration;
import java.util.List;
import java.util.Set;

/** Uncoded, with a second copy of each share on a neighbour that starts on it when it is late. */
final class Hedged implements Scheme {
  @Override
  public String name() {
    return "hedged";
  }

  @Override
  public Set<Knob> knobs() {
    return Set.of(Knob.HEDGE_AFTER);
  }

  @Override
  public List<Candidate> candidates(DesignProblem brief) {
    Family family = Family.identity(brief, brief.edges());
    int rows = family.source();
    int own = rows / brief.edges();
    int queue = Math.min(Math.min(2 * own, rows), brief.longestQueue(rows, 1));
    Duration after = brief.request().hedgeAfter();
    // In a Hedge, 0 means the 95th percentile, so a wait of nothing is one nanosecond.
    long nanos =
        after == null
            ? 0
            : (long) Math.max(1, Math.min(0x1p60, after.toNanos() * brief.setting().timeScale()));
    return List.of(
        brief.candidate(
            family,
            rows,
            new CyclicLayout(queue),
            new CountsRule(rows, rows, false),
            queue > own ? new Hedge(own, nanos) : null));
  }
}
