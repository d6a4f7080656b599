package dev.outpace.lab.report;

import dev.outpace.lab.results.Result;
import dev.outpace.lab.results.Row;
import dev.outpace.lab.results.Sample;
import dev.outpace.lab.results.Summary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * What the report's script draws. Its size does not grow with the number of requests.
 *
 * @param series one for each result of the summary, in the same order
 */
record PageData(
    Summary summary,
    List<List<String>> table,
    String conditions,
    String verdict,
    List<Series> series) {
  private static final int TAIL_STEPS = 150;
  private static final int DOTS = 400;
  private static final int MOMENTS = 800;
  private static final int FIRST_EXAMPLES = 5;

  /**
   * The requests of one result, as pairs of x and y.
   *
   * @param tail latency, and the share of answered requests that took at least as long
   * @param fit model and wall clock
   * @param answered the send time in seconds, and the wall clock, under the first seed
   * @param failed likewise
   * @param examples whole rows, of the same requests for every result of a point
   */
  record Series(
      List<List<Double>> tail,
      List<List<Double>> boundTail,
      List<List<Double>> fit,
      List<List<Double>> answered,
      List<List<Double>> failed,
      List<Row> examples) {}

  static PageData of(Summary summary, List<Row> rows) {
    Map<Integer, List<Row>> byPoint = rows.stream().collect(Collectors.groupingBy(Row::point));
    List<Series> series = new ArrayList<>();
    for (Result result : summary.results()) {
      List<Row> point = byPoint.getOrDefault(result.point(), List.of());
      List<Row> own = point.stream().filter(row -> row.variant().equals(result.variant())).toList();
      List<Row> ok = own.stream().filter(Row::ok).toList();
      Predicate<Row> first = row -> row.seed().equals(result.seeds().get(0).seed());
      List<Row> firstOk = ok.stream().filter(first).toList();
      Set<Long> examples = examples(point.stream().filter(first).toList());
      boolean faulty = !result.recoveries().isEmpty();
      int moments = faulty || byPoint.size() == 1 ? MOMENTS : DOTS / 4;
      series.add(
          new Series(
              tail(Sample.of(ok, Row::wallMs)),
              tail(Sample.of(ok, Row::boundMs)),
              pairs(ok.subList(0, Math.min(DOTS, ok.size())), Row::modelMs),
              pairs(slowestOfEach(firstOk, moments), row -> row.sentMs() / 1e3),
              pairs(
                  slowestOfEach(
                      own.stream().filter(first).filter(row -> !row.ok()).toList(), moments),
                  row -> row.sentMs() / 1e3),
              firstOk.stream().filter(row -> examples.contains(row.request())).toList()));
    }
    return new PageData(
        summary,
        ResultTable.of(summary),
        ResultTable.conditions(summary),
        ResultTable.verdict(summary),
        series);
  }

  /** Steps that are even on a logarithmic axis, down to the slowest request. */
  private static List<List<Double>> tail(Sample sample) {
    List<List<Double>> curve = new ArrayList<>();
    int size = sample.size();
    double shrink = Math.pow(size, -1.0 / TAIL_STEPS);
    for (int beyond = size; beyond > 0; beyond = Math.min(beyond - 1, (int) (beyond * shrink))) {
      curve.add(List.of(rounded(sample.ranked(size - beyond)), (double) beyond / size));
    }
    return curve;
  }

  /** Cuts the rows into at most this many stretches, and keeps the slowest of each. */
  private static List<Row> slowestOfEach(List<Row> rows, int stretches) {
    int length = (rows.size() + stretches - 1) / stretches;
    List<Row> kept = new ArrayList<>();
    for (int from = 0; from < rows.size(); from += length) {
      rows.subList(from, Math.min(rows.size(), from + length)).stream()
          .max(Comparator.comparingDouble(Row::wallMs))
          .ifPresent(kept::add);
    }
    return kept;
  }

  /** The first requests, and those with the median and the highest bound and wall clock. */
  private static Set<Long> examples(List<Row> point) {
    List<Row> ok = point.stream().filter(Row::ok).toList();
    Set<Long> requests = new HashSet<>();
    ok.stream().map(Row::request).distinct().limit(FIRST_EXAMPLES).forEach(requests::add);
    for (ToDoubleFunction<Row> key : List.<ToDoubleFunction<Row>>of(Row::boundMs, Row::wallMs)) {
      List<Row> sorted = ok.stream().sorted(Comparator.comparingDouble(key)).toList();
      if (!sorted.isEmpty()) {
        requests.add(sorted.get(sorted.size() / 2).request());
        requests.add(sorted.get(sorted.size() - 1).request());
      }
    }
    return requests;
  }

  private static List<List<Double>> pairs(List<Row> rows, ToDoubleFunction<Row> x) {
    return rows.stream()
        .map(row -> List.of(rounded(x.applyAsDouble(row)), rounded(row.wallMs())))
        .toList();
  }

  private static double rounded(double value) {
    return Math.rint(value * 1e3) / 1e3;
  }
}
