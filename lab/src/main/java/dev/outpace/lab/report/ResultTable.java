package dev.outpace.lab.report;

import dev.outpace.lab.results.Result;
import dev.outpace.lab.results.RunRecord;
import dev.outpace.lab.results.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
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
    List<Column> columns = new ArrayList<>();
    for (String key : summary.run().swept()) {
      columns.add(new Column(key, result -> result.sweep().getOrDefault(key, NONE)));
    }
    columns.add(new Column("scheme", Result::label));
    columns.add(new Column("mean ms", result -> number("%.2f", result.meanMs())));
    columns.add(new Column("95% CI", result -> number("+-%.2f", result.ci95Ms())));
    columns.add(new Column("p50", result -> number("%.2f", result.p50Ms())));
    columns.add(new Column("p99", result -> number("%.1f", result.p99Ms())));
    columns.add(new Column("/model", result -> number("%.3f", result.ratioToModel())));
    columns.add(new Column("/bound", result -> number("%.3f", result.ratioToBound())));
    columns.add(new Column("overhead", result -> number("%.2f", result.overheadP50Ms())));
    columns.add(new Column("wasted", result -> percent("%.0f%%", result.wasted())));
    columns.add(new Column("failures", r -> (r.requests() - r.ok()) + "/" + r.requests()));
    if (points.stream().anyMatch(ResultTable::measuresThroughput)) {
      columns.add(new Column("vectors/s", result -> number("%.0f", result.vectorsPerSecond())));
    }
    if (summary.totals().faultsScheduled() > 0) {
      columns.add(
          new Column(
              "available", r -> percent("%.1f%%", Math.floor(r.availability() * 1e3) / 1e3)));
      columns.add(new Column("recovery ms", ResultTable::recovery));
    }
    return columns;
  }

  private static boolean measuresThroughput(RunRecord.Point point) {
    return !point.paced() || point.settings().containsKey("in-flight");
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

  private static String percent(String format, @Nullable Double share) {
    return number(format, share == null ? null : 100 * share);
  }

  private static String number(String format, @Nullable Double value) {
    return value == null ? NONE : String.format(Locale.ROOT, format, value);
  }
}
