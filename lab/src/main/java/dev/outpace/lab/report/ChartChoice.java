package dev.outpace.lab.report;

import dev.outpace.coding.BadInputException;
import dev.outpace.lab.chart.Chart;
import dev.outpace.lab.figures.PointCharts;
import dev.outpace.lab.figures.SweepCharts;
import dev.outpace.lab.results.Result;
import dev.outpace.lab.results.Row;
import dev.outpace.lab.results.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Which charts are exported. By default, all of the report.
 *
 * @param point only the charts of this point
 * @param requests only the timelines of these requests, under every variant that answered them
 * @param seed that of the requests, if not the first
 */
public record ChartChoice(@Nullable Integer point, List<Long> requests, @Nullable String seed) {
  public List<Chart> from(Summary summary, List<Row> rows) {
    if (summary.results().isEmpty()) {
      throw new BadInputException("The results hold no request to draw; run the experiment again.");
    }
    List<PointCharts> all = PointCharts.all(summary, rows);
    List<PointCharts> points =
        all.stream().filter(each -> point == null || each.point().point() == point).toList();
    if (points.isEmpty()) {
      throw new BadInputException(
          "There is no point %s; give --point a number from 1 to %s.".formatted(point, all.size()));
    }
    List<String> seeds = rows.stream().map(Row::seed).distinct().toList();
    if (seed != null && !seeds.contains(seed)) {
      throw new BadInputException(
          "No request ran under seed %s; give --seed one of %s."
              .formatted(seed, String.join(", ", seeds)));
    }
    List<Chart> charts = new ArrayList<>();
    if (requests.isEmpty()) {
      charts.addAll(point == null ? SweepCharts.of(summary) : List.of());
      for (PointCharts each : points) {
        charts.addAll(each.charts());
        charts.addAll(each.typicalRequest());
      }
    }
    requests.forEach(request -> charts.addAll(timelines(points, request)));
    return charts;
  }

  private List<Chart> timelines(List<PointCharts> points, long request) {
    List<Chart> charts = new ArrayList<>();
    for (PointCharts each : points) {
      for (Result result : each.results()) {
        each.timed(result, Objects.requireNonNullElse(seed, each.point().seed())).stream()
            .filter(row -> row.request() == request)
            .forEach(row -> charts.add(each.request(result, row)));
      }
    }
    if (charts.isEmpty()) {
      throw new BadInputException(
          "No scheme answered a request %s; give --request one whose status in requests.csv is ok."
              .formatted(request));
    }
    return charts;
  }
}
