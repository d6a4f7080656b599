package dev.outpace.lab.results;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * One point under one seed, with its requests.
 *
 * @param busyMs see {@link BusyTime}
 */
record Repeat(RunRecord.Point point, List<Row> rows, Map<Variant, Double> busyMs) {
  /** In the order of the run's points. */
  static List<Repeat> all(RunRecord run, List<Row> rows) {
    Map<List<Object>, List<Row>> grouped =
        rows.stream().collect(Collectors.groupingBy(row -> List.of(row.point(), row.seed())));
    List<Repeat> repeats = new ArrayList<>();
    for (RunRecord.Point point : run.points()) {
      List<Row> own = grouped.getOrDefault(List.of(point.point(), point.seed()), List.of());
      repeats.add(new Repeat(point, own, BusyTime.of(point, own)));
    }
    return repeats;
  }

  List<Row> rowsOf(Variant variant) {
    return rows.stream().filter(row -> row.variant().equals(variant)).toList();
  }
}
