package dev.outpace.lab.experiment;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.outpace.client.scheme.YamlFile;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/** Writes an experiment as {@link ExperimentFile} reads it. */
final class ExperimentText {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private final BiFunction<Parameter, String, String> spelling;

  /** {@code spelling} gives the text to write for each value. */
  ExperimentText(BiFunction<Parameter, String, String> spelling) {
    this.spelling = spelling;
  }

  String of(Experiment experiment, Map<String, String> hashes) throws IOException {
    ObjectNode top = NODES.objectNode();
    top.put("format-version", ExperimentFile.FORMAT_VERSION).put("title", experiment.title());
    experiment.base().entrySet().stream()
        .sorted(Comparator.comparingInt(entry -> Parameter.all().indexOf(entry.getKey())))
        .forEach(entry -> put(top, entry.getKey(), entry.getValue()));
    List<Sweep> sweeps = experiment.sweeps();
    if (sweeps.size() > 1 || !sweeps.get(0).name().isEmpty()) {
      ObjectNode named = top.putObject("sweeps");
      sweeps.forEach(sweep -> named.set(sweep.name(), sweep(sweep)));
    } else if (!sweeps.get(0).equals(Sweep.NONE)) {
      top.set("sweep", sweep(sweeps.get(0)));
    }
    top.setAll(experiment.faults().written());
    hashes.forEach((file, hash) -> top.withObjectProperty("sha256").put(file, hash));
    return YamlFile.format(top);
  }

  private JsonNode sweep(Sweep sweep) {
    Map<Parameter, List<String>> axes = sweep.axes();
    if (Sweep.combinations(axes) == sweep.points().size()
        && Sweep.grid(sweep.name(), axes).equals(sweep)) {
      ObjectNode grid = NODES.objectNode();
      axes.forEach(
          (parameter, values) -> {
            ArrayNode axis = grid.putArray(parameter.key());
            values.forEach(value -> axis.add(spelling.apply(parameter, value)));
          });
      return grid;
    }
    ArrayNode points = NODES.arrayNode();
    for (Map<Parameter, String> point : sweep.points()) {
      ObjectNode changes = points.addObject();
      point.forEach((parameter, value) -> put(changes, parameter, value));
    }
    return points;
  }

  /** An empty value, such as a running cluster's link may be, is the same as none. */
  private void put(ObjectNode mapping, Parameter parameter, String value) {
    if (!value.isEmpty()) {
      mapping.put(parameter.key(), spelling.apply(parameter, value));
    }
  }
}
