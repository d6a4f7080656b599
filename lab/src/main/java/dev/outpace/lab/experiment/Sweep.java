package dev.outpace.lab.experiment;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Points that belong in one figure.
 *
 * @param name empty for the only sweep of an experiment
 * @param points what each changes of the experiment's base
 */
public record Sweep(String name, List<Map<Parameter, String>> points) {
  /** That of an experiment with one point. */
  static final Sweep NONE = new Sweep("", List.of(Map.of()));

  /** Every combination of the values. The last parameter changes fastest. */
  static Sweep grid(String name, Map<Parameter, List<String>> axes) {
    List<Map<Parameter, String>> points = List.of(Map.of());
    for (Map.Entry<Parameter, List<String>> axis : axes.entrySet()) {
      List<Map<Parameter, String>> finer = new ArrayList<>();
      for (Map<Parameter, String> point : points) {
        for (String value : axis.getValue()) {
          finer.add(Experiment.merged(point, Map.of(axis.getKey(), value)));
        }
      }
      points = finer;
    }
    return new Sweep(name, points);
  }

  /** How many points their {@link #grid} would have. */
  static double combinations(Map<Parameter, List<String>> axes) {
    return axes.values().stream().mapToDouble(List::size).reduce(1, (one, other) -> one * other);
  }

  /** The values that its points give to each parameter, in the order in which they were written. */
  Map<Parameter, List<String>> axes() {
    Map<Parameter, List<String>> axes = new LinkedHashMap<>();
    for (Map<Parameter, String> point : points) {
      point.forEach(
          (key, value) -> axes.computeIfAbsent(key, unused -> new ArrayList<>()).add(value));
    }
    axes.replaceAll((key, values) -> values.stream().distinct().toList());
    return axes;
  }

  /** The parameters that differ between its points. */
  public List<Parameter> varied() {
    return axes().keySet().stream()
        .filter(key -> points.stream().map(point -> point.get(key)).distinct().count() > 1)
        .toList();
  }

  /** Points that differed only in these parameters become one. */
  Sweep without(Collection<Parameter> parameters) {
    List<Map<Parameter, String>> left = new ArrayList<>();
    for (Map<Parameter, String> point : points) {
      Map<Parameter, String> rest = new LinkedHashMap<>(point);
      rest.keySet().removeAll(parameters);
      if (point.equals(rest) || !left.contains(rest)) {
        left.add(rest);
      }
    }
    return new Sweep(name, left);
  }
}
