package dev.outpace.lab.experiment;

import com.fasterxml.jackson.databind.JsonNode;
import dev.outpace.client.scheme.SchemeFiles;
import dev.outpace.client.scheme.YamlFile;
import dev.outpace.coding.BadInputException;
import dev.outpace.deploy.TraceFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads an experiment from YAML. Paths in it are relative to the file. */
public final class ExperimentFile {
  private static final int FORMAT_VERSION = 1;
  private static final int MOST_POINTS = 10_000;
  private static final List<String> KEYS =
      Stream.concat(
              Parameter.keys().stream(),
              Stream.of("format-version", "title", "sweep", "faults", "random-faults"))
          .toList();

  private final Path folder;
  private final Section top;

  private ExperimentFile(Path file, JsonNode tree) {
    this.folder = file.resolveSibling("");
    this.top = new Section(tree, file.toString(), KEYS);
  }

  public static Experiment read(Path file) throws IOException {
    if (!Files.exists(file) || Files.isDirectory(file)) {
      throw new BadInputException(
          file + " is not a file; give an experiment in YAML, such as those in examples/.");
    }
    JsonNode tree = YamlFile.read(file, "requests: 400");
    if (tree.path("format-version").asInt() > FORMAT_VERSION) {
      throw new BadInputException(
          file + " has a newer format version; run it with a newer Outpace.");
    }
    return new ExperimentFile(file, tree).experiment(String.valueOf(file.getFileName()));
  }

  private Experiment experiment(String fileName) {
    top.read("format-version", text -> Values.whole(text, 1, FORMAT_VERSION));
    return new Experiment(
        top.read("title", text -> text).orElse(fileName.replaceFirst("\\.ya?ml$", "")),
        parameters(top),
        sweep(),
        FaultPlanReader.read(top));
  }

  private Map<Parameter, String> parameters(Section section) {
    Map<Parameter, String> values = new HashMap<>();
    for (String key : section.keys()) {
      if (Parameter.keys().contains(key)) {
        Parameter parameter = Parameter.withKey(key);
        values.put(parameter, text(section, parameter, section.node(key).orElseThrow()));
      }
    }
    return values;
  }

  /** A list of points, or a mapping of lists of which every combination is a point. */
  private List<Map<Parameter, String>> sweep() {
    List<Map<Parameter, String>> points = new ArrayList<>();
    if (top.node("sweep").filter(JsonNode::isArray).isPresent()) {
      for (JsonNode item : top.items("sweep")) {
        points.add(
            parameters(top.child(item, "sweep point " + (points.size() + 1), Parameter.keys())));
      }
      return points;
    }
    return top.node("sweep")
        .map(node -> grid(top.child(node, "sweep", Parameter.keys())))
        .orElse(List.of(Map.of()));
  }

  private List<Map<Parameter, String>> grid(Section axes) {
    List<Map<Parameter, String>> points = List.of(Map.of());
    for (String key : axes.keys()) {
      Parameter parameter = Parameter.withKey(key);
      List<Map<Parameter, String>> finer = new ArrayList<>();
      for (Map<Parameter, String> point : points) {
        for (JsonNode item : axes.items(key)) {
          finer.add(Experiment.merged(point, Map.of(parameter, text(axes, parameter, item))));
        }
        if (finer.size() > MOST_POINTS) {
          throw axes.complaint("it has over " + MOST_POINTS + " points; sweep fewer values.");
        }
      }
      points = finer;
    }
    return points;
  }

  private String text(Section section, Parameter parameter, JsonNode node) {
    List<String> items = new ArrayList<>();
    if (node.isArray() && parameter.takesList()) {
      node.forEach(item -> items.add(section.text(parameter.key(), item)));
    } else {
      items.add(section.text(parameter.key(), node));
    }
    String text = String.join(",", items);
    if (parameter.equals(Parameter.MATRIX)) {
      return folder.resolve(text).toString();
    } else if (parameter.equals(Parameter.DELAY)) {
      return TraceFile.relativeTo(folder, text);
    } else if (parameter.equals(Parameter.SCHEME)) {
      return Arrays.stream(text.split(",", -1))
          .map(word -> Values.escapeCommas(SchemeFiles.relativeTo(folder, word.strip())))
          .collect(Collectors.joining(","));
    }
    return text;
  }
}
