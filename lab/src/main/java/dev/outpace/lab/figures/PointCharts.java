package dev.outpace.lab.figures;

import dev.outpace.lab.chart.Axis;
import dev.outpace.lab.chart.Chart;
import dev.outpace.lab.chart.Series;
import dev.outpace.lab.chart.Series.Form;
import dev.outpace.lab.chart.Series.Point;
import dev.outpace.lab.chart.Style;
import dev.outpace.lab.results.Result;
import dev.outpace.lab.results.Row;
import dev.outpace.lab.results.RunRecord;
import dev.outpace.lab.results.Sample;
import dev.outpace.lab.results.Summary;
import dev.outpace.lab.results.Variant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** The charts of one point of a sweep. Their size does not grow with the number of requests. */
public final class PointCharts {
  private static final int TAIL_STEPS = 150;
  private static final int DOTS = 400;
  private static final int MOMENTS = 800;
  private static final int MOST_NAMED_FAULTS = 12;

  /** Latencies that differ by more than this factor get a logarithmic axis. */
  private static final double WIDE = 200;

  private final Curves curves;
  private final RunRecord.Point point;
  private final List<Result> results;
  private final Map<Variant, List<Row>> rows;
  private final boolean simulated;
  private final String suffix;
  private final String unit;

  private PointCharts(Summary summary, RunRecord.Point point, List<Row> own) {
    this.curves = new Curves(summary);
    this.point = point;
    this.results = summary.results().stream().filter(r -> r.point() == point.point()).toList();
    this.rows = own.stream().collect(Collectors.groupingBy(Row::variant));
    this.simulated = summary.run().simulated();
    boolean alone = summary.run().points().stream().allMatch(p -> p.point() == point.point());
    this.suffix = alone ? "" : "-" + point.point();
    this.unit = Curves.unit(List.of(point));
  }

  /** One for each point. The run lists a point once for each seed, and the first stands for it. */
  public static List<PointCharts> all(Summary summary, List<Row> rows) {
    Map<Integer, List<Row>> byPoint = rows.stream().collect(Collectors.groupingBy(Row::point));
    Set<Integer> seen = new HashSet<>();
    return summary.run().points().stream()
        .filter(point -> seen.add(point.point()))
        .map(each -> new PointCharts(summary, each, byPoint.getOrDefault(each.point(), List.of())))
        .toList();
  }

  public RunRecord.Point point() {
    return point;
  }

  public List<Result> results() {
    return results;
  }

  /** All but the timelines of single requests. Where there were faults, they come first. */
  public List<Chart> charts() {
    List<Result> answered = results.stream().filter(result -> result.phases() != null).toList();
    List<Chart> charts = new ArrayList<>();
    if (!answered.isEmpty()) {
      charts.add(tail(answered));
      if (!simulated) {
        charts.add(fit(answered));
      }
      charts.add(phases(answered));
    }
    charts.addAll(point.faults().isEmpty() ? charts.size() : 0, histories());
    return charts;
  }

  /** The requests of a result under one seed that have a timeline, the fastest first. */
  public List<Row> timed(Result result, String seed) {
    return answered(result).stream()
        .filter(row -> row.seed().equals(seed) && row.work() != null)
        .sorted(Comparator.comparingDouble(Row::wallMs))
        .toList();
  }

  /** The timeline of the first result's median request, or nothing if none was answered. */
  public List<Chart> typicalRequest() {
    return results.stream()
        .map(result -> timed(result, point.seed()))
        .filter(timed -> !timed.isEmpty())
        .limit(1)
        .map(timed -> timed.get(timed.size() / 2))
        .map(row -> RequestChart.of("request" + suffix, row, curves.source(), unit))
        .toList();
  }

  public Chart request(Result result, Row row) {
    String name = "request-%s-%s%s".formatted(row.request(), stem(result), suffix);
    return RequestChart.of(name, row, curves.source(), unit);
  }

  private String stem(Result result) {
    Set<String> taken = new HashSet<>();
    List<String> stems =
        results.stream().map(r -> Curves.stem(r.label(), "scheme", taken)).toList();
    return stems.get(results.indexOf(result));
  }

  private List<Row> answered(Result result) {
    return rows.getOrDefault(result.variant(), List.of()).stream().filter(Row::ok).toList();
  }

  private static List<Chart.Panel> panels(
      List<Result> results, Function<List<Result>, List<Series>> series) {
    return Curves.bySite(results).entrySet().stream()
        .map(site -> new Chart.Panel(site.getKey(), series.apply(site.getValue())))
        .toList();
  }

  private static DoubleStream values(List<Chart.Panel> panels, ToDoubleFunction<Point> value) {
    return panels.stream()
        .flatMap(panel -> panel.series().stream())
        .flatMap(series -> series.points().stream())
        .mapToDouble(value);
  }

  private Chart tail(List<Result> answered) {
    List<Chart.Panel> panels =
        panels(
            answered,
            own -> {
              List<Series> series = new ArrayList<>();
              for (Result result : own) {
                Style line = curves.style(result).lineOnly();
                List<Point> steps = tail(Sample.of(answered(result), Row::wallMs));
                series.add(
                    new Series(Curves.name(result), curves.source(), Form.CURVE, line, steps));
              }
              List<Point> bound = tail(Sample.of(answered(Curves.bounding(own)), Row::boundMs));
              series.add(new Series(Curves.BOUND, "bound", Form.CURVE, Style.REFERENCE, bound));
              series.removeIf(each -> each.points().isEmpty());
              return series;
            });
    String label = "Latency (" + unit + ")";
    var walls =
        answered.stream()
            .flatMap(r -> answered(r).stream())
            .mapToDouble(Row::wallMs)
            .summaryStatistics();
    return new Chart(
        "tail" + suffix,
        "Tail latency",
        "Further left is better; the foot of a curve is its slowest request.",
        walls.getMax() > WIDE * walls.getMin()
            ? Axis.logarithmic(label, "latency_ms", values(panels, Point::x))
            : Axis.linear(label, "latency_ms", values(panels, Point::x)),
        Axis.logarithmic("Requests this slow or worse (%)", "percent", values(panels, Point::y)),
        panels);
  }

  /** Steps that are even on a logarithmic axis, down to the slowest request. */
  private static List<Point> tail(Sample sample) {
    List<Point> curve = new ArrayList<>();
    int size = sample.size();
    double shrink = Math.pow(size, -1.0 / TAIL_STEPS);
    for (int beyond = size; beyond > 0; beyond = Math.min(beyond - 1, (int) (beyond * shrink))) {
      curve.add(Point.at(rounded(sample.ranked(size - beyond)), rounded(100.0 * beyond / size)));
    }
    curve.removeIf(step -> step.x() <= 0);
    return curve;
  }

  private Chart fit(List<Result> answered) {
    List<Chart.Panel> panels =
        panels(
            answered,
            own -> {
              List<Series> series = new ArrayList<>();
              for (Result result : own) {
                series.add(
                    dots(result, answered(result).stream().limit(DOTS).toList(), Row::modelMs));
              }
              double most = values(List.of(new Chart.Panel("", series)), Point::x).max().orElse(0);
              List<Point> equal = List.of(Point.at(0, 0), Point.at(most, most));
              series.add(new Series("equal", "model", Form.CURVE, Style.REFERENCE, equal));
              return series;
            });
    return new Chart(
        "model" + suffix,
        "Measured against modelled",
        "A dot a request, for the first %s. Its height above the line is what real processes add."
            .formatted(DOTS),
        Axis.linear("Model (" + unit + ")", "model_ms", values(panels, Point::x)),
        Axis.linear("Wall clock (" + unit + ")", "wall_ms", values(panels, Point::y)),
        panels);
  }

  private Series dots(Result result, List<Row> shown, ToDoubleFunction<Row> x) {
    Style style = curves.style(result).markerOnly();
    return new Series(Curves.name(result), curves.source(), Form.DOTS, style, dots(shown, x));
  }

  private static List<Point> dots(List<Row> shown, ToDoubleFunction<Row> x) {
    return shown.stream()
        .map(row -> Point.at(rounded(x.applyAsDouble(row)), rounded(row.wallMs())))
        .toList();
  }

  private Chart phases(List<Result> answered) {
    record Part(Phase phase, String name, ToDoubleFunction<Result.Phases> millis) {}
    List<Part> parts =
        List.of(
            new Part(Phase.BATCHING, "batching", Result.Phases::batchingMs),
            new Part(Phase.QUEUE, "queueing", Result.Phases::waitMs),
            new Part(Phase.WORK, "delay and work", Result.Phases::computeMs),
            new Part(Phase.LINKS, "links", Result.Phases::linkMs),
            new Part(Phase.DECODING, "decoding", Result.Phases::decodeMs),
            new Part(Phase.DOWNLINK, "downlink", Result.Phases::downlinkMs),
            new Part(Phase.TRANSPORT, "transport", Result.Phases::otherMs));
    List<String> names = answered.stream().map(Curves::name).distinct().toList();
    List<Chart.Panel> panels =
        panels(
            answered,
            own -> {
              List<Series> series = new ArrayList<>();
              double[] ends = new double[names.size()];
              for (Part part : parts) {
                List<Point> bars = new ArrayList<>();
                for (Result result : own) {
                  int row = names.indexOf(Curves.name(result));
                  double length =
                      rounded(part.millis().applyAsDouble(Objects.requireNonNull(result.phases())));
                  if (length > 0) {
                    bars.add(Point.bar(row, ends[row], ends[row] + length, ""));
                    ends[row] += length;
                  }
                }
                series.add(part.phase().bars(part.name(), curves.source(), bars));
              }
              series.removeIf(each -> each.points().isEmpty());
              return series;
            });
    DoubleStream ends = DoubleStream.concat(DoubleStream.of(0), values(panels, Point::x));
    return new Chart(
        "phases" + suffix,
        "Where the time went",
        simulated ? "" : "Transport is whatever the other phases leave of the wall clock.",
        Axis.linear("Mean time (" + unit + ")", "time_ms", ends),
        Axis.named("", "scheme", names),
        panels);
  }

  /** A chart for each variant if each met its own faults, and else one for all. */
  private List<Chart> histories() {
    if (point.faults().stream().anyMatch(fault -> fault.variant() != null)) {
      return results.stream()
          .map(r -> history("timeline-" + stem(r), "Latency over time: " + r.label(), List.of(r)))
          .toList();
    }
    // The simulated requests of a closed loop are draws, which have no time between them.
    return results.isEmpty() || (simulated && !point.concurrent())
        ? List.of()
        : List.of(history("timeline", "Latency over time", results));
  }

  /** Time runs from the first request that is shown, so that schemes that ran in turn line up. */
  private Chart history(String name, String title, List<Result> shown) {
    double start =
        shown.stream().flatMap(r -> firstSeed(r).stream()).mapToDouble(Row::sentMs).min().orElse(0);
    ToDoubleFunction<Row> sent = row -> (row.sentMs() - start) / 1e3;
    int moments = suffix.isEmpty() || !point.faults().isEmpty() ? MOMENTS : DOTS / 4;
    List<Chart.Panel> panels =
        panels(
            shown,
            own -> {
              List<Series> series = new ArrayList<>();
              List<Point> failed = new ArrayList<>();
              for (Result result : own) {
                List<Row> all = firstSeed(result);
                series.add(dots(result, slowestOfEach(all, true, moments), sent));
                failed.addAll(dots(slowestOfEach(all, false, moments), sent));
              }
              Style black = new Style(Style.BLACK, null, Style.Marker.RIGHT);
              series.add(new Series("no right answer", curves.source(), Form.DOTS, black, failed));
              series.addAll(faults(own.get(0).variant(), start));
              series.removeIf(each -> each.points().isEmpty());
              return series;
            });
    return new Chart(
        name + suffix,
        title,
        "Seed " + point.seed() + ". A long run shows the slowest request of each short stretch.",
        Axis.linear("Time sent (s)", "sent_s", values(panels, Point::x)),
        Axis.logarithmic("Latency (" + unit + ")", "wall_ms", values(panels, Point::y)),
        panels);
  }

  private List<Series> faults(Variant variant, double startMs) {
    List<RunRecord.Fault> fired =
        point.faults().stream()
            .filter(f -> f.fired() && (f.variant() == null || variant.equals(f.variant())))
            .toList();
    boolean roomy = fired.size() <= MOST_NAMED_FAULTS;
    List<Point> faults = new ArrayList<>();
    List<Point> repairs = new ArrayList<>();
    for (RunRecord.Fault fault : fired) {
      String label = roomy && !fault.repair() ? fault.kind() + " " + fault.node() : "";
      (fault.repair() ? repairs : faults)
          .add(Point.rule(Math.max(0, fault.atMs() - startMs) / 1e3, label));
    }
    Style red = new Style(roomy ? "#b3261e" : "#ecc9c7", Style.SOLID, null);
    Style grey = new Style("#8a93a1", List.of(3.0, 2.0), null);
    return List.of(
        new Series("fault", "schedule", Form.RULES, red, faults),
        new Series("repair", "schedule", Form.RULES, grey, roomy ? repairs : List.of()));
  }

  private List<Row> firstSeed(Result result) {
    String seed = result.seeds().get(0).seed();
    return rows.getOrDefault(result.variant(), List.of()).stream()
        .filter(row -> row.seed().equals(seed))
        .toList();
  }

  /** Cuts the good or the failed rows into at most so many stretches, and keeps their slowest. */
  private static List<Row> slowestOfEach(List<Row> all, boolean ok, int stretches) {
    List<Row> chosen = all.stream().filter(row -> row.ok() == ok).toList();
    int length = (chosen.size() + stretches - 1) / stretches;
    List<Row> kept = new ArrayList<>();
    for (int from = 0; from < chosen.size(); from += length) {
      chosen.subList(from, Math.min(chosen.size(), from + length)).stream()
          .max(Comparator.comparingDouble(Row::wallMs))
          .ifPresent(kept::add);
    }
    return kept;
  }

  private static double rounded(double value) {
    return Math.rint(value * 1e4) / 1e4;
  }
}
