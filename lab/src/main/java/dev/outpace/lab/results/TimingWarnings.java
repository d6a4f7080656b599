package dev.outpace.lab.results;

import dev.outpace.coding.plan.Rates;
import dev.outpace.runtime.NodeNames;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Signs that the machine got in the way of the emulation. Each seed is judged by itself, so that
 * good seeds cannot hide a bad one.
 */
final class TimingWarnings {
  /** Schemes differ by about this share of the modelled latency. */
  private static final double BLURRING_OVERHEAD = 0.15;

  /** The share that a new time scale aims at. */
  private static final double CLEAR_OVERHEAD = 0.05;

  /** Beyond it a run takes hours. */
  private static final int MOST_TIME_SCALE = 20;

  private static final double LAG_SHARE = 0.05;
  private static final double LEAST_LAG_MS = 1;
  private static final int MOST_NAMED = 10;

  private final List<String> sentences = new ArrayList<>();
  private final String prefix;

  private TimingWarnings(String prefix) {
    this.prefix = prefix;
  }

  static List<String> of(RunRecord run, List<Repeat> repeats) {
    Map<String, List<Repeat>> bySeed = new LinkedHashMap<>();
    for (Repeat repeat : repeats) {
      bySeed.computeIfAbsent(repeat.point().seed(), seed -> new ArrayList<>()).add(repeat);
    }
    List<String> all = new ArrayList<>();
    bySeed.forEach(
        (seed, own) -> {
          TimingWarnings warnings =
              new TimingWarnings(bySeed.size() > 1 ? "Seed " + seed + ": " : "");
          List<Repeat> modelled =
              own.stream()
                  .filter(each -> each.point().paced() && each.point().faults().isEmpty())
                  .toList();
          warnings.overhead(
              run,
              modelled.stream()
                  .flatMap(each -> new PointStatistics(run, List.of(each)).results().stream())
                  .toList());
          warnings.pace(answered(modelled));
          warnings.sendLag(answered(own));
          all.addAll(warnings.sentences);
        });
    return all;
  }

  private static List<Row> answered(List<Repeat> repeats) {
    return repeats.stream().flatMap(repeat -> repeat.rows().stream()).filter(Row::ok).toList();
  }

  private void overhead(RunRecord run, List<Result> results) {
    ToDoubleFunction<Result> share =
        result ->
            Objects.requireNonNullElse(result.overheadP50Ms(), 0.0)
                / Objects.requireNonNullElse(result.modelMs(), 1.0);
    List<Result> blurred =
        results.stream()
            .filter(result -> share.applyAsDouble(result) > BLURRING_OVERHEAD)
            .sorted(Comparator.comparingDouble(share).reversed())
            .toList();
    if (!blurred.isEmpty()) {
      Result worst = blurred.get(0);
      add(
          "Under %s the median request took %.1f ms longer than its model, %.0f%% of the modelled"
              + " mean%s. Real decoding and transport of that size blur the comparison; %s.",
          worst.title(),
          worst.overheadP50Ms(),
          100 * share.applyAsDouble(worst),
          blurred.size() == 1
              ? ""
              : " (%d of %d results are over %d%%)"
                  .formatted(blurred.size(), results.size(), Math.round(100 * BLURRING_OVERHEAD)),
          remedy(run, worst, share.applyAsDouble(worst)));
    }
  }

  /** A time scale is advised only if a bearable one would end the warning. */
  private static String remedy(RunRecord run, Result worst, double share) {
    RunRecord.Point point =
        run.points().stream()
            .filter(each -> each.point() == worst.point())
            .findFirst()
            .orElseThrow();
    String scale = point.settings().getOrDefault("time-scale", "1");
    double unscaled =
        share * (scale.contains("/") ? Rates.parse(scale) : Double.parseDouble(scale));
    return unscaled / MOST_TIME_SCALE > BLURRING_OVERHEAD
        ? "no practical time scale would hide them, so close other programs, or compare the schemes with 'outpace simulate'"
        : "close other programs, lengthen --warm-up, or use --time-scale "
            + Math.min(MOST_TIME_SCALE, (long) Math.ceil(unscaled / CLEAR_OVERHEAD));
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
          slow.size() > MOST_NAMED ? slow.size() + " edge nodes" : String.join(", ", slow));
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
    sentences.add(prefix + String.format(Locale.ROOT, format, values));
  }
}
