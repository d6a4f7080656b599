package dev.outpace.lab.experiment;

import com.fasterxml.jackson.databind.JsonNode;
import dev.outpace.client.scheme.YamlFile;
import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads an experiment from YAML. Paths in it are relative to the file. */
public final class ExperimentFile {
  static final int FORMAT_VERSION = 1;
  private static final int MOST_POINTS = 10_000;
  private static final List<String> KEYS =
      Stream.of(
              Parameter.keys(),
              List.of("format-version", "title", "sweep", "sweeps", "sha256"),
              FaultPlanReader.KEYS)
          .flatMap(List::stream)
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
    JsonNode tree = YamlFile.readWithPlaceholders(file, "requests: 400");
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
        sweeps(),
        FaultPlanReader.read(top),
        hashes());
  }

  private Map<Parameter, String> parameters(Section section) {
    Map<Parameter, String> values = new LinkedHashMap<>();
    for (String key : section.keys()) {
      if (Parameter.keys().contains(key)) {
        Parameter parameter = Parameter.withKey(key);
        values.put(parameter, text(section, parameter, section.node(key).orElseThrow()));
      }
    }
    return values;
  }

  private List<Sweep> sweeps() {
    Optional<JsonNode> named = top.node("sweeps");
    if (named.isEmpty()) {
      return List.of(top.node("sweep").map(node -> sweep("", node)).orElse(Sweep.NONE));
    }
    if (top.node("sweep").isPresent()) {
      throw top.complaint(
          "it has both 'sweep' and 'sweeps'; give the first a name under 'sweeps'.");
    }
    List<Sweep> sweeps = new ArrayList<>();
    for (Map.Entry<String, JsonNode> entry : named.get().properties()) {
      sweeps.add(sweep(entry.getKey().strip(), entry.getValue()));
    }
    if (sweeps.isEmpty()) {
      throw top.complaint(
          "'sweeps' gives each sweep a name; write lines such as 'nodes: {edges: [5, 10]}' below it.");
    }
    return sweeps;
  }

  /** A list of points, or a mapping of lists of which every combination is a point. */
  private Sweep sweep(String name, JsonNode node) {
    String place = ("sweep " + name).strip();
    if (!node.isArray()) {
      return grid(name, sweepSection(node, place));
    }
    List<Map<Parameter, String>> points = new ArrayList<>();
    for (JsonNode item : node) {
      points.add(parameters(sweepSection(item, place + " point " + (points.size() + 1))));
    }
    if (points.isEmpty()) {
      throw top.complaint("the list '" + place + "' is empty; fill it or remove it.");
    }
    return new Sweep(name, points);
  }

  private Section sweepSection(JsonNode node, String place) {
    Section section = top.child(node, place, Parameter.keys());
    for (Parameter parameter : Parameter.READING) {
      if (section.node(parameter.key()).isPresent()) {
        throw section.complaint(
            "'%s' holds for every file, and cannot be swept; move it to the top."
                .formatted(parameter.key()));
      }
    }
    return section;
  }

  private Sweep grid(String name, Section section) {
    Map<Parameter, List<String>> axes = new LinkedHashMap<>();
    for (String key : section.keys()) {
      Parameter parameter = Parameter.withKey(key);
      axes.put(
          parameter,
          section.items(key).stream().map(item -> text(section, parameter, item)).toList());
    }
    if (Sweep.combinations(axes) > MOST_POINTS) {
      throw section.complaint("it has over " + MOST_POINTS + " points; sweep fewer values.");
    }
    return Sweep.grid(name, axes);
  }

  private Map<Path, String> hashes() {
    Map<Path, String> hashes = new LinkedHashMap<>();
    Optional<JsonNode> listed = top.node("sha256");
    if (listed.isPresent() && !listed.get().isObject()) {
      throw top.complaint(
          "'sha256' names files; write a line such as 'W.npy: 9f86d0...' below it.");
    }
    for (Map.Entry<String, JsonNode> entry : listed.map(JsonNode::properties).orElse(Set.of())) {
      hashes.put(
          folder.resolve(entry.getKey()).toAbsolutePath().normalize(),
          top.text("sha256", entry.getValue()));
    }
    return hashes;
  }

  private String text(Section section, Parameter parameter, JsonNode node) {
    List<String> items = new ArrayList<>();
    if (node.isArray() && parameter.takesList()) {
      node.forEach(item -> items.add(section.text(parameter.key(), item)));
    } else {
      items.add(section.text(parameter.key(), node));
    }
    return parameter.withFiles(String.join(",", items), folder::resolve);
  }
}
