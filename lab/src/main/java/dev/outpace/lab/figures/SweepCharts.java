package dev.outpace.lab.figures;

import dev.outpace.lab.chart.Axis;
import dev.outpace.lab.chart.Chart;
import dev.outpace.lab.chart.Series;
import dev.outpace.lab.chart.Series.Point;
import dev.outpace.lab.chart.Style;
import dev.outpace.lab.results.Result;
import dev.outpace.lab.results.RunRecord;
import dev.outpace.lab.results.Summary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** The charts of one sweep: each is a figure of the results, against the swept parameter. */
public final class SweepCharts {
  /** More do not fit a page. */
  private static final int MOST_PANELS = 4;

  /** Values that differ by more than this factor get a logarithmic axis. */
  private static final double WIDE = 20;

  private static final String INTERVALS = "Error bars are 95% confidence intervals.";

  /** A figure of a result, if it has one. */
  private interface Figure extends Function<Result, @Nullable Double> {}

  @SuppressWarnings("UnnecessaryLambda") // It stands where a figure would, and reads best so.
  private static final Figure NONE = result -> null;

  /** What is drawn upwards, with the name of its model. */
  private record Measure(
      String label,
      String column,
      Figure value,
      Figure error,
      String modelName,
      Figure model,
      Figure bound) {}

  private final Curves curves;
  private final SweepLayout layout;
  private final List<RunRecord.Point> points;
  private final boolean simulated;
  private final boolean paced;
  private final List<Chart> charts = new ArrayList<>();

  private SweepCharts(Summary summary, SweepLayout layout) {
    this.curves = new Curves(summary);
    this.layout = layout;
    this.points =
        summary.run().points().stream()
            .filter(point -> layout.places().containsKey(point.point()))
            .toList();
    this.simulated = summary.run().simulated();
    this.paced = points.stream().allMatch(RunRecord.Point::paced);
  }

  public static List<Chart> of(Summary summary) {
    Set<String> stems = new HashSet<>();
    List<Chart> all = new ArrayList<>();
    for (SweepLayout layout : SweepLayout.all(summary)) {
      all.addAll(new SweepCharts(summary, layout).all(Curves.stem(layout.name(), "sweep", stems)));
    }
    return all;
  }

  private List<Chart> all(String stem) {
    String unit = " (" + Curves.unit(points) + ")";
    // Without a pace the model leaves the work out, and says nothing of the wall clock.
    Figure model = paced && !simulated ? Result::modelMs : NONE;
    String mean = "Mean latency" + unit;
    boolean load = paced && layout.axis().column().equals("rate");
    String loadStem = layout.name().isEmpty() ? "load" : stem;
    if (load) {
      add(
          loadStem + "-latency",
          "Latency against load",
          "At a hollow point the rate is beyond the scheme's capacity, and latency grows with the"
              + " length of the run.",
          new Measure(mean, "mean_ms", Result::meanMs, Result::ci95Ms, "model", model, NONE));
      add(
          loadStem + "-throughput",
          "Throughput against load",
          "Lines are the modelled capacity of the design at each rate.",
          throughput(Result::capacityVectorsPerSecond));
    }
    add(
        stem + "-mean",
        "Mean latency",
        "No scheme can be under the bound of its decoding site.",
        new Measure(
            mean, "mean_ms", Result::meanMs, Result::ci95Ms, "model", model, Result::boundMs));
    if (!paced) {
      add(
          stem + "-throughput",
          "Throughput",
          "Right answers, with the time for checking them included.",
          throughput(NONE));
    } else if (!load) {
      add(
          stem + "-local",
          "Relative to computing alone",
          "The mean over the time that a modelled user would take by itself, as the paper plots it.",
          new Measure(
              "Mean latency / local latency",
              "over_local",
              overLocal(Result::meanMs),
              overLocal(Result::ci95Ms),
              "model",
              overLocal(model),
              overLocal(Result::boundMs)));
    }
    add(
        stem + "-p99",
        "99th percentile",
        "Only points with enough requests are shown.",
        new Measure(
            "p99 latency" + unit, "p99_ms", Result::p99Ms, r -> r.ci95().p99Ms(), "", NONE, NONE));
    return charts;
  }

  private static Measure throughput(Figure capacity) {
    return new Measure(
        "Vectors a second",
        "vectors_per_second",
        Result::vectorsPerSecond,
        result -> result.ci95().vectorsPerSecond(),
        "capacity",
        capacity,
        NONE);
  }

  private Figure overLocal(Figure figure) {
    return result -> {
      Double value = figure.apply(result);
      RunRecord.Point point =
          points.stream().filter(each -> each.point() == result.point()).findFirst().orElseThrow();
      return value == null ? null : value / point.localMs();
    };
  }

  private void add(String name, String title, String caption, Measure measure) {
    List<Chart.Panel> panels =
        layout.slices().stream()
            .map(slice -> new Chart.Panel(slice.title(), series(slice.results(), measure)))
            .toList();
    List<Point> all =
        panels.stream()
            .flatMap(panel -> panel.series().stream())
            .flatMap(series -> series.points().stream())
            .toList();
    if (all.isEmpty()) {
      return;
    }
    double least = all.stream().mapToDouble(Point::y).min().orElseThrow();
    boolean log = least > 0 && all.stream().anyMatch(point -> point.y() > WIDE * least);
    // The long error bar of a few samples may not stretch the axis beyond all use.
    DoubleStream reach =
        all.stream()
            .flatMapToDouble(
                point ->
                    DoubleStream.of(
                        Math.max(point.bottom(), point.y() / 2),
                        Math.min(point.top(), 2 * point.y())));
    Axis y =
        log
            ? Axis.logarithmic(measure.label(), measure.column(), reach)
            : Axis.linear(measure.label(), measure.column(), reach);
    String bars = all.stream().anyMatch(point -> point.error() != null) ? " " + INTERVALS : "";
    for (int from = 0; from < panels.size(); from += MOST_PANELS) {
      charts.add(
          new Chart(
              name + (from == 0 ? "" : "-" + (from / MOST_PANELS + 1)),
              layout.name().isEmpty() ? title : title + ": " + layout.name(),
              caption + bars,
              layout.axis(),
              y,
              panels.subList(from, Math.min(panels.size(), from + MOST_PANELS))));
    }
  }

  /** Where there is a model, it is the line, and what was measured stands beside it as markers. */
  private List<Series> series(List<Result> results, Measure measure) {
    List<Series> series = new ArrayList<>();
    boolean modelled = !points(results, measure.model(), NONE).isEmpty();
    for (List<Result> own : Curves.grouped(results, Curves::name).values()) {
      String name = Curves.name(own.get(0));
      Style style = curves.style(own.get(0));
      series.add(
          curve(name, measure.modelName(), style.lineOnly(), points(own, measure.model(), NONE)));
      series.add(
          curve(
              name,
              curves.source(),
              modelled ? style.markerOnly() : style,
              points(own, measure.value(), measure.error())));
    }
    List<Result> bounding =
        Curves.grouped(results, layout::place).values().stream().map(Curves::bounding).toList();
    series.add(
        curve(Curves.BOUND, "bound", Style.REFERENCE, points(bounding, measure.bound(), NONE)));
    series.removeIf(each -> each.points().isEmpty());
    if (modelled) {
      Style neutral = new Style("#777777", Style.SOLID, Style.Marker.CIRCLE);
      series.add(curve("markers: " + curves.source(), "", neutral.markerOnly(), List.of()));
      series.add(curve("lines: " + measure.modelName(), "", neutral.lineOnly(), List.of()));
    }
    return series;
  }

  private static Series curve(String name, String source, Style style, List<Point> points) {
    boolean marked = style.marker() != null;
    return new Series(
        name,
        source,
        Series.Form.CURVE,
        style,
        marked ? points : points.stream().map(each -> Point.at(each.x(), each.y())).toList());
  }

  private List<Point> points(List<Result> results, Figure value, Figure error) {
    List<Point> curve = new ArrayList<>();
    for (Result result : results) {
      Double y = value.apply(result);
      boolean overloaded = Objects.requireNonNullElse(result.load(), 0.0) >= 1;
      if (y != null && Double.isFinite(y)) {
        curve.add(new Point(layout.place(result), y, error.apply(result), 0, "", overloaded));
      }
    }
    curve.sort(Comparator.comparingDouble(Point::x));
    return curve;
  }
}
