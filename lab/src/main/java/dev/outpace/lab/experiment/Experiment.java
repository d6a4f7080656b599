package dev.outpace.lab.experiment;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * An experiment as the user wrote it.
 *
 * @param sweep what each point changes; one empty map if there is no sweep
 */
public record Experiment(
    String title,
    Map<Parameter, String> base,
    List<Map<Parameter, String>> sweep,
    FaultPlan faults) {

  /** The paper's setting. */
  public static Experiment titled(String title) {
    return new Experiment(title, Map.of(), List.of(Map.of()), FaultPlan.NONE);
  }

  /** With values that win over the file's, and end any sweep of their parameters. */
  public Experiment overriddenBy(Map<Parameter, String> values) {
    List<Map<Parameter, String>> points = new ArrayList<>();
    for (Map<Parameter, String> point : sweep) {
      Map<Parameter, String> rest = merged(point, Map.of());
      rest.keySet().removeAll(values.keySet());
      if (point.equals(rest) || !points.contains(rest)) {
        points.add(rest);
      }
    }
    return new Experiment(title, merged(base, values), points, faults);
  }

  /** With values for what the experiment leaves open. */
  public Experiment defaultingTo(Map<Parameter, String> values) {
    return new Experiment(title, merged(values, base), sweep, faults);
  }

  public List<Parameter> swept() {
    return Parameter.all().stream()
        .filter(each -> sweep.stream().anyMatch(point -> point.containsKey(each)))
        .toList();
  }

  /** All that was given for each point. */
  public List<Map<Parameter, String>> points() {
    return sweep.stream().map(point -> merged(base, point)).toList();
  }

  static Map<Parameter, String> merged(Map<Parameter, String> under, Map<Parameter, String> over) {
    Map<Parameter, String> all = new HashMap<>();
    all.putAll(under);
    all.putAll(over);
    return all;
  }
}
