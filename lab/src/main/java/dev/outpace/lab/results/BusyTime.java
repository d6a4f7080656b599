package dev.outpace.lab.results;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** How long each variant had the cluster, at one point under one seed. */
final class BusyTime {
  private BusyTime() {}

  /**
   * In milliseconds. Empty where variants were in flight together, and so had no time of their own.
   */
  static Map<Variant, Double> of(RunRecord.Point point, List<Row> rows) {
    boolean interleaved = point.settings().getOrDefault("interleave", "").matches("(?i)yes|true");
    Map<Variant, List<Row>> byVariant = rows.stream().collect(Collectors.groupingBy(Row::variant));
    if (interleaved && byVariant.size() > 1) {
      return point.concurrent() ? Map.of() : inTurns(rows);
    }
    Map<Variant, Double> spans = new HashMap<>();
    byVariant.forEach((variant, own) -> spans.put(variant, span(own)));
    return spans;
  }

  /** From the first send to the last end, so that working off a backlog counts too. */
  private static double span(List<Row> rows) {
    return rows.stream().mapToDouble(Row::endedMs).max().orElseThrow()
        - rows.stream().mapToDouble(Row::sentMs).min().orElseThrow();
  }

  /** Gives each request the time since the one before it ended. */
  private static Map<Variant, Double> inTurns(List<Row> rows) {
    Map<Variant, Double> busy = new HashMap<>();
    Row previous = null;
    for (Row row : rows.stream().sorted(Comparator.comparingDouble(Row::endedMs)).toList()) {
      double since =
          previous == null || !busy.containsKey(row.variant()) ? row.sentMs() : previous.endedMs();
      busy.merge(row.variant(), row.endedMs() - since, Double::sum);
      previous = row;
    }
    return busy;
  }
}
