package dev.outpace.lab.figures;

import dev.outpace.lab.chart.Axis;
import dev.outpace.lab.results.Result;
import dev.outpace.lab.results.RunRecord;
import dev.outpace.lab.results.Summary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * How a sweep is set out, in charts and in the table: what runs along the axis, and a slice for
 * each combination of the other parameters and each decoding site.
 *
 * @param name as the user gave it, or empty
 * @param places where each point of the sweep lies on the axis
 */
public record SweepLayout(String name, Axis axis, Map<Integer, Double> places, List<Slice> slices) {
  /** These tell curves or panels apart by themselves. */
  private static final Set<String> OF_VARIANTS = Set.of("scheme", "decode-at", "stop", "policy");

  /**
   * Results that differ only in their curve and their place.
   *
   * @param title empty if it is the only slice
   */
  public record Slice(String title, List<Result> results) {}

  /** One for each sweep of which at least two places were run. */
  public static List<SweepLayout> all(Summary summary) {
    List<SweepLayout> layouts = new ArrayList<>();
    for (RunRecord.Sweep sweep : summary.run().sweeps()) {
      List<Result> results =
          summary.results().stream().filter(each -> sweep.points().contains(each.point())).toList();
      List<Quantity> quantities = quantities(sweep, results);
      if (!quantities.isEmpty()) {
        layouts.add(of(sweep.name(), results, quantities));
      }
    }
    return layouts;
  }

  public double place(Result result) {
    return places.getOrDefault(result.point(), Double.NaN);
  }

  /** The best for an axis comes first. One that merely follows another is left out. */
  private static List<Quantity> quantities(RunRecord.Sweep sweep, List<Result> results) {
    List<Quantity> varying =
        sweep.parameters().stream()
            .filter(key -> values(results, key).size() > 1)
            .map(key -> Quantity.of(key, values(results, key)))
            .sorted(
                Comparator.comparing((Quantity each) -> OF_VARIANTS.contains(each.key()))
                    .thenComparing(each -> !each.key().equals("rate"))
                    .thenComparing(each -> !each.numeric())
                    .thenComparing(each -> -values(results, each.key()).size()))
            .toList();
    List<Quantity> kept = new ArrayList<>();
    for (Quantity next : varying) {
      if (kept.isEmpty()
          || (!OF_VARIANTS.contains(next.key())
              && combinations(results, List.of(kept.get(0), next))
                  > combinations(results, kept.subList(0, 1)))) {
        kept.add(next);
      }
    }
    return kept;
  }

  private static SweepLayout of(String name, List<Result> results, List<Quantity> quantities) {
    Quantity along = quantities.get(0);
    List<Quantity> others = quantities.subList(1, quantities.size());
    Map<String, List<Result>> groups = Curves.grouped(results, each -> describe(each, others));
    if (groups.values().stream().anyMatch(group -> values(group, along.key()).size() < 2)) {
      // The points form no grid, so each is a place by itself.
      String label = quantities.stream().map(Quantity::words).collect(Collectors.joining("; "));
      return named(name, label, "point", Map.of("", results), each -> text(each, quantities));
    }
    if (!along.numeric()) {
      return named(name, along.label(), along.column(), groups, each -> text(each, List.of(along)));
    }
    Axis axis =
        Axis.through(
            along.label(), along.column(), along.numbers().values().stream().mapToDouble(x -> x));
    return layout(name, axis, groups, each -> along.numbers().get(value(each, along.key())));
  }

  private static SweepLayout named(
      String name,
      String label,
      String column,
      Map<String, List<Result>> groups,
      Function<Result, String> text) {
    List<String> texts =
        groups.values().stream().flatMap(List::stream).map(text).distinct().toList();
    List<String> brief = texts.stream().map(each -> each.replaceAll("[^:;]*/(?=\\D)", "")).toList();
    Axis axis = Axis.named(label, column, Set.copyOf(brief).size() < texts.size() ? texts : brief);
    return layout(name, axis, groups, each -> (double) texts.indexOf(text.apply(each)));
  }

  private static SweepLayout layout(
      String name, Axis axis, Map<String, List<Result>> groups, Function<Result, Double> place) {
    List<Slice> slices = new ArrayList<>();
    groups.forEach(
        (title, group) ->
            Curves.bySite(group)
                .forEach(
                    (site, own) ->
                        slices.add(
                            new Slice(
                                title.isEmpty() || site.isEmpty()
                                    ? title + site
                                    : title + ". " + site,
                                own))));
    Map<Integer, Double> places =
        groups.values().stream()
            .flatMap(List::stream)
            .collect(Collectors.toMap(Result::point, place, (first, same) -> first));
    return new SweepLayout(name, axis, places, slices);
  }

  private static String describe(Result result, List<Quantity> quantities) {
    return quantities.stream()
        .map(each -> each.describe(value(result, each.key())))
        .collect(Collectors.joining(". "));
  }

  private static String text(Result result, List<Quantity> quantities) {
    return quantities.stream()
        .map(each -> value(result, each.key()))
        .collect(Collectors.joining("; "));
  }

  private static long combinations(List<Result> results, List<Quantity> quantities) {
    return results.stream().map(each -> text(each, quantities)).distinct().count();
  }

  private static List<String> values(List<Result> results, String key) {
    return results.stream().map(each -> value(each, key)).distinct().toList();
  }

  private static String value(Result result, String key) {
    return result.sweep().getOrDefault(key, "default");
  }
}
