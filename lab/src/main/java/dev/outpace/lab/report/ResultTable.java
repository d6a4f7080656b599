package dev.outpace.lab.report;

import dev.outpace.lab.results.Result;
import dev.outpace.lab.results.RunRecord;
import dev.outpace.lab.results.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The table of results, the same in the terminal and in the report. */
public final class ResultTable {
  private static final String NONE = "-";

  private record Column(String heading, Function<Result, String> cell) {}

  private ResultTable() {}

  /** The headings, then a row for each result. */
  public static List<List<String>> of(Summary summary) {
    List<Column> columns = columns(summary);
    List<List<String>> table = new ArrayList<>();
    table.add(columns.stream().map(Column::heading).toList());
    for (Result result : summary.results()) {
      table.add(columns.stream().map(column -> column.cell().apply(result)).toList());
    }
    return table;
  }

  /** How the users sent their vectors, and what the intervals are taken over. */
  public static String conditions(Summary summary) {
    Stream<String> users = summary.run().points().stream().map(ResultTable::users).distinct();
    Stream<String> intervals =
        summary.results().stream()
            .map(
                r ->
                    r.seeds().size() > 1
                        ? r.seeds().size() + " seeds"
                        : "the " + r.ci95Over() + " of one seed")
            .distinct();
    return users.collect(Collectors.joining("; or ", "Users: ", "."))
        + (summary.results().isEmpty()
            ? ""
            : intervals.collect(Collectors.joining(", or ", " Intervals: over ", ".")));
  }

  private static String users(RunRecord.Point point) {
    return point.gateway()
        ? "%d behind %s"
            .formatted(
                point.users(),
                point.queries() == 1
                    ? "a gateway, as one query"
                    : point.queries() + " gateways, a query each")
        : point.users() + ", each with its own connection and query";
  }

  /** One sentence on answers, and on faults if there were any. */
  public static String verdict(Summary summary) {
    Summary.Totals totals = summary.totals();
    String faults =
        totals.faultsScheduled() == 0
            ? ""
            : " Faults fired: %d of %d. Models lost: %s."
                .formatted(
                    totals.faultsFired(),
                    totals.faultsScheduled(),
                    totals.modelsChecked() == 0
                        ? "not checked"
                        : totals.modelsLost() + " of " + totals.modelsChecked());
    return "%d requests: %d answers checked and right, %d wrong, %d timed out, %d failed, %d hung.%s"
        .formatted(
            totals.requests(),
            totals.ok(),
            totals.wrong(),
            totals.timeouts(),
            totals.failed(),
            totals.hangs(),
            faults);
  }

  private static List<Column> columns(Summary summary) {
    List<RunRecord.Point> points = summary.run().points();
    List<Result> results = summary.results();
    List<Column> columns = new ArrayList<>();
    for (String key : summary.run().swept()) {
      columns.add(new Column(key, result -> result.sweep().getOrDefault(key, NONE)));
    }
    columns.add(new Column("scheme", Result::label));
    columns.add(new Column("mean ms", result -> number("%.2f", result.meanMs())));
    columns.add(new Column("95% CI", result -> number("+-%.2f", result.ci95Ms())));
    columns.add(new Column("p50", result -> number("%.2f", result.p50Ms())));
    columns.add(new Column("p99", r -> spanned("%.1f", r.p99Ms(), r.ci95().p99Ms())));
    columns.add(
        new Column("/model", r -> spanned("%.3f", r.ratioToModel(), r.ci95().ratioToModel())));
    columns.add(
        new Column("/bound", r -> spanned("%.3f", r.ratioToBound(), r.ci95().ratioToBound())));
    columns.add(new Column("overhead", result -> number("%.2f", result.overheadP50Ms())));
    columns.add(new Column("wasted", result -> percent("%.0f%%", result.wasted())));
    columns.add(new Column("failures", r -> (r.requests() - r.ok()) + "/" + r.requests()));
    if (results.stream().anyMatch(result -> linkMs(result) > 0)) {
      columns.add(new Column("links ms", result -> number("%.2f", linkMs(result))));
    }
    if (results.stream().anyMatch(result -> result.load() != null)) {
      columns.add(new Column("load", result -> percent("%.0f%%", result.load())));
    }
    if (results.stream()
        .anyMatch(result -> Objects.requireNonNullElse(result.queueMs(), 0.0) > 0)) {
      columns.add(new Column("queue ms", result -> number("%.2f", result.queueMs())));
    }
    if (points.stream().anyMatch(ResultTable::measuresThroughput)) {
      columns.add(new Column("vectors/s", result -> number("%.0f", result.vectorsPerSecond())));
    }
    if (summary.totals().faultsScheduled() > 0) {
      columns.add(
          new Column(
              "available", r -> percent("%.1f%%", Math.floor(r.availability() * 1e3) / 1e3)));
      columns.add(new Column("recovery ms", ResultTable::recovery));
    }
    if (results.stream().anyMatch(result -> result.code() != null)) {
      columns.add(new Column("code", result -> Objects.requireNonNullElse(result.code(), NONE)));
    }
    if (results.stream().anyMatch(result -> !result.decoding().isEmpty())) {
      columns.add(
          new Column(
              "decoding", r -> r.decoding().isEmpty() ? NONE : String.join("+", r.decoding())));
    }
    return columns;
  }

  private static double linkMs(Result result) {
    return result.phases() == null ? 0 : result.phases().linkMs();
  }

  private static boolean measuresThroughput(RunRecord.Point point) {
    return !point.paced() || point.concurrent() || point.settings().containsKey("in-flight");
  }

  /** The median and the longest time to recover. */
  private static String recovery(Result result) {
    List<Double> times =
        result.recoveries().stream()
            .map(each -> Objects.requireNonNullElse(each.recoverMs(), Double.POSITIVE_INFINITY))
            .sorted()
            .toList();
    if (times.isEmpty()) {
      return NONE;
    }
    Function<Double, String> shown = time -> time.isInfinite() ? "never" : number("%.0f", time);
    return shown.apply(times.get((times.size() - 1) / 2))
        + (times.size() == 1 ? "" : ", worst " + shown.apply(times.get(times.size() - 1)));
  }

  /** A figure with half of its interval across seeds, if it has one. */
  private static String spanned(String format, @Nullable Double value, @Nullable Double half) {
    return number(format, value) + (half == null ? "" : number("+-" + format, half));
  }

  private static String percent(String format, @Nullable Double share) {
    return number(format, share == null ? null : 100 * share);
  }

  private static String number(String format, @Nullable Double value) {
    return value == null ? NONE : String.format(Locale.ROOT, format, value);
  }
}
