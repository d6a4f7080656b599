package dev.outpace.coding.plan;

import dev.outpace.coding.Durations;
import dev.outpace.coding.plan.SchemeParameter.Values;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.Hedge;
import dev.outpace.coding.scheme.Layout;
import dev.outpace.coding.scheme.Schedule;
import dev.outpace.coding.scheme.StoppingSet;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Uncoded, with copies of other nodes' shares in the rest of the storage, held back until those are
 * late.
 */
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
    Duration after = problem.request().get(HEDGE_AFTER);
    // In a Hedge, 0 means the 95th percentile, so a wait of nothing is one nanosecond.
    long nanos =
        after == null
            ? 0
            : (long) Math.max(1, Math.min(0x1p60, after.toNanos() * problem.setting().timeScale()));
    List<Candidate> candidates = new ArrayList<>();
    for (Layout layout :
        problem.nodes().layouts(problem.capacities(family), rows, Double.POSITIVE_INFINITY)) {
      int[] shares = new int[problem.edges()];
      Arrays.setAll(shares, node -> layout.shareSymbols(shares.length, rows, node));
      // A cyclic queue does not tell its own share from the copies behind it.
      int own =
          Nodes.sum(shares) > rows
              ? rows / shares.length
              : IntStream.of(shares).max().orElseThrow();
      long stored =
          IntStream.range(0, shares.length)
              .mapToLong(node -> layout.queueSymbols(shares.length, rows, node))
              .sum();
      // The heads of the queues must cover W, or every request would wait for the hedge.
      if (problem.privacy() > 0 || Nodes.sum(shares) >= rows) {
        int head = problem.privacy() > 0 ? shortestHead(problem, family, layout) : own;
        Hedge hedge = stored > rows * (problem.privacy() + 1L) ? new Hedge(head, nanos) : null;
        candidates.add(
            problem.candidate(family, rows, layout, new CountsRule(rows, rows, false), hedge));
      }
    }
    return candidates;
  }

  /** In a private design, the heads must hold Z + 1 copies of W between them. */
  private static int shortestHead(DesignProblem problem, Family family, Layout layout) {
    int rows = family.source();
    Schedule schedule =
        problem.candidate(family, rows, layout, new CountsRule(rows, rows, false), null).schedule();
    StoppingSet set = StoppingSet.of(schedule);
    int enough = schedule.longestQueueRows();
    for (int tooFew = 0; enough - tooFew > 1; ) {
      int head = (tooFew + enough) >>> 1;
      int[] heads = new int[problem.edges()];
      Arrays.setAll(heads, node -> Math.min(head, schedule.queueSymbols(node)));
      if (set.contains(heads)) {
        enough = head;
      } else {
        tooFew = head;
      }
    }
    return enough;
  }
}
