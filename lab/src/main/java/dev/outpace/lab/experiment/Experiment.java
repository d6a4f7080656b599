package dev.outpace.lab.experiment;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * An experiment as the user wrote it.
 *
 * @param base what holds at every point, unless the point changes it
 * @param sweeps at least one, if only of a single point that changes nothing
 * @param hashes the SHA-256 that a file must have, if it is used
 */
public record Experiment(
    String title,
    Map<Parameter, String> base,
    List<Sweep> sweeps,
    FaultPlan faults,
    Map<Path, String> hashes) {

  /** The paper's setting. */
  public static Experiment titled(String title) {
    return new Experiment(title, Map.of(), List.of(Sweep.NONE), FaultPlan.NONE, Map.of());
  }

  /** With values that win over the file's, and end any sweep of their parameters. */
  public Experiment overriddenBy(Map<Parameter, String> values) {
    List<Sweep> rest = sweeps.stream().map(sweep -> sweep.without(values.keySet())).toList();
    return new Experiment(title, merged(base, values), rest, faults, hashes);
  }

  /** With values for what the experiment leaves open. */
  public Experiment defaultingTo(Map<Parameter, String> values) {
    return new Experiment(title, merged(values, base), sweeps, faults, hashes);
  }

  /** What is left of it in the latency model. */
  public Experiment inTheModel() {
    return without(Parameter::needsCluster, FaultPlan.NONE);
  }

  /** What is left of it on a cluster. */
  public Experiment onACluster() {
    return without(Parameter.COSTS::equals, faults);
  }

  private Experiment without(Predicate<Parameter> kind, FaultPlan kept) {
    List<Parameter> unused = Parameter.all().stream().filter(kind).toList();
    Map<Parameter, String> rest = new HashMap<>(base);
    rest.keySet().removeAll(unused);
    List<Sweep> fewer = sweeps.stream().map(sweep -> sweep.without(unused)).toList();
    return new Experiment(title, rest, fewer, kept, hashes);
  }

  /** The keys of its parameters and faults. */
  public List<String> keys() {
    List<Parameter> swept = swept();
    Stream<Parameter> given =
        Parameter.all().stream().filter(each -> base.containsKey(each) || swept.contains(each));
    return Stream.concat(given.map(Parameter::key), faults.written().keySet().stream()).toList();
  }

  /** The parameters that some point changes. */
  public List<Parameter> swept() {
    List<Parameter> named =
        sweeps.stream().flatMap(sweep -> sweep.axes().keySet().stream()).toList();
    return Parameter.all().stream().filter(named::contains).toList();
  }

  /** All that was given for each point. A point that several sweeps share is listed once. */
  public List<Map<Parameter, String>> points() {
    List<Map<Parameter, String>> points = new ArrayList<>();
    var unused = number(points);
    return points;
  }

  /** For each sweep, the numbers of its points among {@link #points}, from 1. */
  public List<List<Integer>> pointNumbers() {
    return number(new ArrayList<>());
  }

  /** A point that stands twice in one sweep is meant to run twice. */
  private List<List<Integer>> number(List<Map<Parameter, String>> points) {
    List<List<Integer>> numbers = new ArrayList<>();
    Map<Map<Parameter, String>, Integer> earlier = new HashMap<>();
    for (Sweep sweep : sweeps) {
      Map<Map<Parameter, String>, Integer> added = new HashMap<>();
      List<Integer> own = new ArrayList<>();
      for (Map<Parameter, String> changes : sweep.points()) {
        Map<Parameter, String> point = merged(Parameter.fallbacks(), merged(base, changes));
        if (!earlier.containsKey(point)) {
          points.add(point);
          added.put(point, points.size());
        }
        own.add(earlier.getOrDefault(point, points.size()));
      }
      earlier.putAll(added);
      numbers.add(own);
    }
    return numbers;
  }

  static Map<Parameter, String> merged(Map<Parameter, String> under, Map<Parameter, String> over) {
    Map<Parameter, String> all = new LinkedHashMap<>(under);
    all.putAll(over);
    return all;
  }
}
