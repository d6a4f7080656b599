package dev.outpace.lab.figures;

import dev.outpace.lab.chart.Style;
import dev.outpace.lab.results.Result;
import dev.outpace.lab.results.RunRecord;
import dev.outpace.lab.results.Summary;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The names and looks that all charts of an experiment share. */
public final class Curves {
  static final String BOUND = "lower bound";

  private final RunRecord run;
  private final List<String> names;

  public Curves(Summary summary) {
    this.run = summary.run();
    this.names = summary.results().stream().map(Curves::name).distinct().toList();
  }

  /** A result's label without its decoding site, which is the panel's to tell. */
  public static String name(Result result) {
    return result.label().replace(" at " + result.decodeAt(), "");
  }

  public Style style(Result result) {
    return Style.ofCurve(names.indexOf(name(result)));
  }

  /** Where the wall clock comes from. */
  String source() {
    return run.simulated() ? "simulated" : "measured";
  }

  /** The unit of times at these points. A time scale stretches them, so it is named. */
  public static String unit(List<RunRecord.Point> points) {
    List<String> scales =
        points.stream()
            .map(point -> point.settings().getOrDefault("time-scale", "1"))
            .distinct()
            .toList();
    return scales.size() > 1 || scales.contains("1") ? "ms" : "ms, time scale " + scales.get(0);
  }

  /** By the title of their panel, which is empty if there is one site. */
  static Map<String, List<Result>> bySite(List<Result> results) {
    Map<String, List<Result>> sites =
        grouped(results, each -> "Decoding at the " + each.decodeAt());
    return sites.size() == 1 ? Map.of("", results) : sites;
  }

  /**
   * The result of one point and site whose bound stands for all: the one that answered the most
   * requests. Of equals it is the lowest, since a scheme that stores more has a lower bound.
   */
  public static Result bounding(List<Result> results) {
    return results.stream()
        .min(
            Comparator.comparingLong((Result each) -> -each.ok())
                .thenComparingDouble(each -> Objects.requireNonNullElse(each.boundMs(), 0.0)))
        .orElseThrow();
  }

  /** In the order in which the keys first occur. */
  public static <K> Map<K, List<Result>> grouped(List<Result> results, Function<Result, K> key) {
    return results.stream()
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
  }

  /** A part of a file's name that is safe in a shell and in TeX, and not yet taken. */
  static String stem(String text, String otherwise, Set<String> taken) {
    String plain =
        text.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-").replaceAll("^-|-$", "");
    String base = plain.isEmpty() ? otherwise : plain.substring(0, Math.min(plain.length(), 80));
    String stem = base;
    for (int repeat = 2; !taken.add(stem); repeat++) {
      stem = base + "-" + repeat;
    }
    return stem;
  }
}
