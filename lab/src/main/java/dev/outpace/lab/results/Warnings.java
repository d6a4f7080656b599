package dev.outpace.lab.results;

import dev.outpace.runtime.NodeNames;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** What a reader must know before trusting the figures: the observation, its cause and a remedy. */
final class Warnings {
  /** Schemes differ by about this share of the modelled latency. */
  private static final double BLURRING_OVERHEAD = 0.15;

  private static final double LAG_SHARE = 0.05;
  private static final double LEAST_LAG_MS = 1;

  private final List<String> sentences = new ArrayList<>();

  private Warnings() {}

  static List<String> of(
      RunRecord run, Summary.Totals totals, List<Result> results, List<Row> rows) {
    Warnings warnings = new Warnings();
    warnings.promises(run, totals, results);
    warnings.failures(rows);
    List<Integer> comparable =
        run.points().stream()
            .filter(point -> point.paced() && point.faults().isEmpty())
            .map(RunRecord.Point::point)
            .toList();
    List<Row> answered = rows.stream().filter(Row::ok).toList();
    warnings.overhead(results.stream().filter(r -> comparable.contains(r.point())).toList());
    warnings.pace(answered.stream().filter(row -> comparable.contains(row.point())).toList());
    warnings.sendLag(answered);
    return warnings.sentences;
  }

  private void promises(RunRecord run, Summary.Totals totals, List<Result> results) {
    if (!run.ending().equals(RunRecord.COMPLETE)) {
      add("The experiment stopped early, so these results are partial: %s", run.ending());
    }
    if (totals.wrong() + totals.hangs() + totals.modelsLost() > 0) {
      add(
          "There were %d wrong answers, %d hangs and %d lost models, which is a defect of Outpace;"
              + " keep this folder and report it with the seed.",
          totals.wrong(), totals.hangs(), totals.modelsLost());
    }
    long early = results.stream().mapToLong(Result::belowBound).sum();
    if (early > 0) {
      add(
          "%d requests were faster than their lower bound, so the emulation did not hold; do not"
              + " publish these figures.",
          early);
    }
    if (totals.faultsFired() < totals.faultsScheduled()) {
      add(
          "%d of %d faults did not fire; run.json gives the reason for each.",
          totals.faultsScheduled() - totals.faultsFired(), totals.faultsScheduled());
    }
  }

  private void failures(List<Row> rows) {
    List<Row> failures = rows.stream().filter(row -> !row.ok()).toList();
    if (!failures.isEmpty()) {
      add(
          "Latencies leave out the %d requests that got no right answer, so read them beside the"
              + " failures. The first error was: %s",
          failures.size(), failures.get(0).error());
    }
  }

  private void overhead(List<Result> results) {
    ToDoubleFunction<Result> share =
        result ->
            Objects.requireNonNullElse(result.overheadP50Ms(), 0.0)
                / Objects.requireNonNullElse(result.modelMs(), 1.0);
    results.stream()
        .max(Comparator.comparingDouble(share))
        .filter(worst -> share.applyAsDouble(worst) > BLURRING_OVERHEAD)
        .ifPresent(
            worst ->
                add(
                    "Under %s%s the median request took %.1f ms longer than its model, %.0f%% of"
                        + " the modelled mean. Real decoding and transport of that size blur the"
                        + " comparison; close other programs, lengthen --warm-up, or multiply"
                        + " --time-scale by %d.",
                    worst.label(),
                    worst.sweep().isEmpty() ? "" : " (" + worst.sweepText() + ")",
                    worst.overheadP50Ms(),
                    100 * share.applyAsDouble(worst),
                    (long) Math.ceil(share.applyAsDouble(worst) / 0.05)));
  }

  private void pace(List<Row> rows) {
    int edges = rows.stream().mapToInt(row -> row.delayMs().size()).max().orElse(0);
    List<String> slow = new ArrayList<>();
    for (int node = 0; node < edges; node++) {
      int worked = 0;
      int late = 0;
      for (Row row : rows) {
        Row.Work work = row.work();
        if (work != null && node < work.nodes().size() && work.nodes().get(node).products() > 0) {
          worked++;
          late += matters(work.nodes().get(node).lagMs(), row) ? 1 : 0;
        }
      }
      if (late * 4 > worked) {
        slow.add(NodeNames.of(node));
      }
    }
    if (!slow.isEmpty()) {
      add(
          "%s fell behind the emulated pace in over a quarter of the requests, since the machine"
              + " multiplies more slowly than the model; raise --time-scale or --threads.",
          String.join(", ", slow));
    }
  }

  private void sendLag(List<Row> rows) {
    long late = Summary.count(rows, row -> matters(row.sendLagMs(), row));
    if (late * 10 > rows.size()) {
      add(
          "%d requests left late, and their wall clock includes the wait; lower --rate or"
              + " --user-processes, or give the machine more cores.",
          late);
    }
  }

  private static boolean matters(double lagMs, Row row) {
    return lagMs > Math.max(LEAST_LAG_MS, LAG_SHARE * row.modelMs());
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void add(String format, @Nullable Object... values) {
    sentences.add(String.format(Locale.ROOT, format, values));
  }
}
