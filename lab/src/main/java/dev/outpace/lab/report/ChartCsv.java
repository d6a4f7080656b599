package dev.outpace.lab.report;

import dev.outpace.lab.chart.Axis;
import dev.outpace.lab.chart.Chart;
import dev.outpace.lab.chart.Series;
import dev.outpace.lab.results.RequestsCsv;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;

/** The values of a chart, a row for each point. */
final class ChartCsv {
  private ChartCsv() {}

  static String write(Chart chart) {
    StringBuilder csv = new StringBuilder();
    String x = chart.x().column();
    add(csv, "panel", "series", "source", x, chart.y().column(), "ci95", "start", "note");
    for (Chart.Panel panel : chart.panels()) {
      for (Series series : panel.series()) {
        for (Series.Point point : series.points()) {
          Double error = point.error();
          add(
              csv,
              RequestsCsv.inert(panel.title()),
              RequestsCsv.inert(series.name()),
              series.source(),
              cell(chart.x(), point.x()),
              series.form() == Series.Form.RULES ? "" : cell(chart.y(), point.y()),
              error == null ? "" : number(error),
              series.form() == Series.Form.BARS ? number(point.start()) : "",
              point.hollow() ? "overloaded" : RequestsCsv.inert(point.label()));
        }
      }
    }
    return csv.toString();
  }

  private static String cell(Axis axis, double value) {
    return axis.categories().isEmpty() ? number(value) : RequestsCsv.inert(axis.text(value));
  }

  private static String number(double value) {
    return Axis.digits(value, 7);
  }

  private static void add(StringBuilder csv, String... cells) {
    csv.append(CSVFormat.DEFAULT.format(Stream.of(cells).toArray())).append('\n');
  }
}
