package dev.outpace.lab.report;

import dev.outpace.lab.chart.Chart;
import dev.outpace.lab.figures.Curves;
import dev.outpace.lab.figures.PointCharts;
import dev.outpace.lab.figures.SweepCharts;
import dev.outpace.lab.results.Result;
import dev.outpace.lab.results.Row;
import dev.outpace.lab.results.Summary;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * What the report's script shows. Its size does not grow with the number of requests.
 *
 * @param notes what the columns of the table mean
 * @param colours one for each result of the summary, in the same order
 * @param points one for each point, whatever the seeds
 */
record PageData(
    Summary summary,
    List<List<String>> table,
    List<ResultTable.Note> notes,
    String conditions,
    String verdict,
    List<String> colours,
    List<Chart> sweep,
    List<PointData> points) {

  /** The charts of a point, and a menu of requests for each of its results that has any. */
  record PointData(List<Chart> charts, List<Menu> menus) {}

  /** Requests from the fastest to the slowest, and the one that is shown first. */
  record Menu(String label, List<Entry> entries, long median) {}

  record Entry(long request, String text, Chart chart) {}

  static PageData of(Summary summary, List<Row> rows) {
    Curves curves = new Curves(summary);
    return new PageData(
        summary,
        ResultTable.of(summary),
        ResultTable.notes(summary),
        ResultTable.conditions(summary),
        ResultTable.verdict(summary),
        summary.results().stream().map(result -> curves.style(result).colour()).toList(),
        SweepCharts.of(summary),
        PointCharts.all(summary, rows).stream()
            .map(point -> new PointData(point.charts(), menus(point)))
            .toList());
  }

  /** Each offers its own quantiles and the first menu's, so that schemes can be compared. */
  private static List<Menu> menus(PointCharts point) {
    List<Menu> menus = new ArrayList<>();
    Set<Long> shared = new HashSet<>();
    for (Result result : point.results()) {
      List<Row> timed = point.timed(result, point.point().seed());
      int count = timed.size();
      Set<Integer> own =
          new HashSet<>(
              menus.isEmpty()
                  ? List.of(0, count / 2, count * 9 / 10, count - 1)
                  : List.of(count / 2, count - 1));
      List<Entry> entries = new ArrayList<>();
      for (int rank = 0; rank < count; rank++) {
        Row row = timed.get(rank);
        if (own.contains(rank) || shared.contains(row.request())) {
          entries.add(new Entry(row.request(), text(row, rank, count), point.request(result, row)));
        }
      }
      if (menus.isEmpty()) {
        entries.forEach(entry -> shared.add(entry.request()));
      }
      if (count > 0) {
        menus.add(new Menu(result.label(), entries, timed.get(count / 2).request()));
      }
    }
    return menus;
  }

  private static String text(Row row, int rank, int count) {
    String standing =
        rank == count - 1
            ? "the slowest"
            : rank == 0
                ? "the fastest"
                : rank == count / 2 ? "the median" : "slower than " + 100 * rank / count + "%";
    return String.format(
        Locale.ROOT, "request %d: %.1f ms, %s", row.request(), row.wallMs(), standing);
  }
}
