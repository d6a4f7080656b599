package dev.outpace.lab.figures;

import dev.outpace.lab.chart.Axis;
import dev.outpace.lab.chart.Chart;
import dev.outpace.lab.chart.Series;
import dev.outpace.lab.chart.Series.Point;
import dev.outpace.lab.chart.Style;
import dev.outpace.lab.results.Row;
import dev.outpace.runtime.NodeNames;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;

/** The timeline of one answered request. Time runs from the moment at which the work went out. */
final class RequestChart {
  /** A bar holds its number if it takes this share of the axis for each digit. */
  private static final double DIGIT = 0.035;

  private static final int MOST_NUMBERED_NODES = 28;

  /** What remains of a wall clock below this is the rounding of its parts. */
  private static final double ROUNDING_MS = 1e-3;

  private RequestChart() {}

  static Chart of(String name, Row row, String source, String unit) {
    Row.Work work = Objects.requireNonNull(row.work());
    int nodes = work.nodes().size();
    double stop =
        work.nodes().stream().mapToDouble(Row.Node::lastMs).reduce(work.computeMs(), Math::max);
    double decoded = stop + work.decodeMs();
    double sent = decoded + work.downlinkMs();
    double end = row.wallMs() > sent + ROUNDING_MS ? row.wallMs() : sent;
    List<String> rows = new ArrayList<>();
    List<Point> queued = new ArrayList<>();
    List<Point> delayed = new ArrayList<>();
    List<Point> worked = new ArrayList<>();
    for (int i = 0; i < nodes; i++) {
      Row.Node node = work.nodes().get(i);
      double free = Math.min(node.waitMs(), stop);
      double start = Math.min(free + (i < row.delayMs().size() ? row.delayMs().get(i) : 0), stop);
      String count = Long.toString(node.products());
      boolean fits =
          nodes <= MOST_NUMBERED_NODES && node.lastMs() - start > DIGIT * count.length() * end;
      rows.add(NodeNames.of(i));
      queued.add(Point.bar(i, 0, free, ""));
      delayed.add(Point.bar(i, free, start, ""));
      worked.add(Point.bar(i, start, node.products() == 0 ? 0 : node.lastMs(), fits ? count : ""));
    }
    rows.add("answer");
    String decoder = work.decoder() == 0 ? "" : " at " + NodeNames.of(work.decoder() - 1);
    List<Series> series = new ArrayList<>();
    series.add(Phase.QUEUE.bars("earlier batches", source, lasting(queued)));
    series.add(Phase.DELAY.bars("delay", source, lasting(delayed)));
    series.add(Phase.WORK.bars("work", source, lasting(worked)));
    series.add(Phase.DECODING.bars("decoding" + decoder, source, answer(nodes, stop, decoded)));
    series.add(Phase.DOWNLINK.bars("downlink", source, answer(nodes, decoded, sent)));
    series.add(Phase.TRANSPORT.bars("the rest", source, answer(nodes, sent, end)));
    series.add(
        new Series(
            "stop", source, Series.Form.RULES, Style.REFERENCE, List.of(Point.rule(stop, ""))));
    series.removeIf(each -> each.points().isEmpty());
    return new Chart(
        name,
        "One request",
        "Each node waits out its delay, then delivers products until the stop; a bar's number counts"
            + " them. The rest is batching, queueing, links and transport. A request has the same"
            + " delays under every scheme.",
        Axis.linear("Time (" + unit + ")", "time_ms", DoubleStream.of(0, end)),
        Axis.named("", "node", rows),
        List.of(new Chart.Panel("", series)));
  }

  private static List<Point> answer(int row, double start, double end) {
    return lasting(List.of(Point.bar(row, start, end, "")));
  }

  private static List<Point> lasting(List<Point> bars) {
    return bars.stream().filter(bar -> bar.x() > bar.start()).toList();
  }
}
