package dev.outpace.lab.report;

import dev.outpace.lab.results.Result;
import dev.outpace.lab.results.RunRecord;
import dev.outpace.lab.results.Summary;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The table of results, the same in the terminal and in the report. */
public final class ResultTable {
  private static final String NONE = "-";

  /** What some columns mean, in the words of docs/experiments.md. */
  record Note(String headings, String sentence) {}

  private record Column(String heading, String note, Function<Result, String> cell) {}

  private ResultTable() {}

  /** The headings, then a row for each result. */
  public static List<List<String>> of(Summary summary) {
    return table(summary, columns(summary));
  }

  /** With those of these columns that the results have. */
  static List<List<String>> of(Summary summary, Set<String> headings) {
    return table(
        summary,
        columns(summary).stream().filter(each -> headings.contains(each.heading())).toList());
  }

  private static List<List<String>> table(Summary summary, List<Column> columns) {
    List<List<String>> table = new ArrayList<>();
    table.add(columns.stream().map(Column::heading).toList());
    for (Result result : summary.results()) {
      table.add(columns.stream().map(column -> column.cell().apply(result)).toList());
    }
    return table;
  }

  /** For the columns that these results have, and no others. */
  static List<Note> notes(Summary summary) {
    Map<String, String> headings = new LinkedHashMap<>();
    columns(summary).stream()
        .filter(column -> !column.note().isEmpty())
        .forEach(column -> headings.merge(column.note(), column.heading(), (a, b) -> a + ", " + b));
    return headings.entrySet().stream()
        .map(each -> new Note(each.getValue(), each.getKey()))
        .toList();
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
    return (summary.run().simulated()
            ? "Simulated in the latency model."
            : users.collect(Collectors.joining("; or ", "Users: ", ".")))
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
    if (summary.run().simulated()) {
      return totals.requests() + " requests simulated; no product was computed or checked.";
    }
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
    boolean live = !summary.run().simulated();
    for (String key : summary.run().swept()) {
      columns.add(new Column(key, "", result -> result.sweep().getOrDefault(key, NONE)));
    }
    columns.add(new Column("scheme", "", Result::label));
    String latency =
        "Milliseconds of the requests that were answered rightly. A p99 needs 300 requests, and a dash stands for too few";
    columns.add(new Column("mean ms", latency, result -> number("%.2f", result.meanMs())));
    columns.add(new Column("95% CI", latency, result -> number("+-%.2f", result.ci95Ms())));
    columns.add(new Column("p50", latency, result -> number("%.2f", result.p50Ms())));
    columns.add(new Column("p99", latency, r -> spanned("%.1f", r.p99Ms(), r.ci95().p99Ms())));
    if (live) {
      columns.add(
          new Column(
              "/model",
              "The mean, divided by what this design would take, on the very same delays, if real processes cost nothing",
              r -> spanned("%.3f", r.ratioToModel(), r.ci95().ratioToModel())));
    }
    columns.add(
        new Column(
            "/bound",
            "The mean, divided by the lower bound for any scheme, on those delays",
            r -> spanned("%.3f", r.ratioToBound(), r.ci95().ratioToBound())));
    if (live) {
      columns.add(
          new Column(
              "overhead",
              "The median of wall clock minus model",
              result -> number("%.2f", result.overheadP50Ms())));
    }
    columns.add(
        new Column(
            "wasted",
            "The share of computed products that no decoder used",
            result -> percent("%.0f%%", result.wasted())));
    if (live) {
      columns.add(
          new Column(
              "failures",
              "Wrong answers, timeouts and errors. No latency includes them",
              r -> (r.requests() - r.ok()) + "/" + r.requests()));
    }
    if (results.stream().anyMatch(result -> linkMs(result) > 0)) {
      columns.add(
          new Column(
              "links ms",
              "The mean time on emulated links",
              result -> number("%.2f", linkMs(result))));
    }
    if (results.stream().anyMatch(result -> result.load() != null)) {
      columns.add(
          new Column(
              "load",
              "The rate, as a share of the design's modelled capacity",
              result -> percent("%.0f%%", result.load())));
    }
    if (results.stream()
        .anyMatch(result -> Objects.requireNonNullElse(result.queueMs(), 0.0) > 0)) {
      columns.add(
          new Column(
              "queue ms",
              "The part of the model that is spent behind other requests",
              result -> number("%.2f", result.queueMs())));
    }
    if (points.stream().anyMatch(ResultTable::measuresThroughput)) {
      columns.add(
          new Column(
              "vectors/s",
              "Right answers a second, over all users",
              result -> number("%.0f", result.vectorsPerSecond())));
    }
    if (summary.totals().faultsScheduled() > 0) {
      columns.add(
          new Column(
              "available",
              "The share of the requests that were answered rightly",
              r -> percent("%.1f%%", Math.floor(r.availability() * 1e3) / 1e3)));
      columns.add(
          new Column(
              "recovery ms",
              "The median and the longest time from a fault until requests are answered again",
              ResultTable::recovery));
    }
    if (results.stream().anyMatch(result -> result.code() != null)) {
      columns.add(
          new Column(
              "code",
              "The kind of code that the scheme really stored",
              result -> Objects.requireNonNullElse(result.code(), NONE)));
    }
    if (results.stream().anyMatch(result -> !result.decoding().isEmpty())) {
      columns.add(
          new Column(
              "decoding",
              "The algorithms that really decoded",
              r -> r.decoding().isEmpty() ? NONE : String.join("+", r.decoding())));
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
