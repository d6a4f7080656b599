package dev.outpace.client.scheme;

import com.fasterxml.jackson.databind.JsonNode;
import dev.outpace.client.scheme.SchemeMatrices.Source;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.code.generator.Generator;
import dev.outpace.coding.plan.FileScheme;
import dev.outpace.coding.plan.Schemes;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.DecodableRule;
import dev.outpace.coding.scheme.StopRule;
import dev.outpace.coding.scheme.WholeNodesRule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads the YAML of a scheme file, and the matrices that it names. */
final class SchemeReader {
  private static final int FORMAT_VERSION = 1;
  private static final int LONGEST_NAME = 40;
  private static final List<String> KEYS =
      List.of("name", "generator", "assignment", "stop", "format-version");
  private static final List<String> STOP_KEYS = List.of("distinct", "total", "whole-nodes");
  private static final List<String> MATRIX_KEYS = List.of("file", "variable");
  private static final String STOP_FORMS =
      "write decodable, {distinct: 60, total: 80} or {whole-nodes: 3}.";

  private final Path file;
  private final Consumer<String> notices;

  private SchemeReader(Path file, Consumer<String> notices) {
    this.file = file;
    this.notices = notices;
  }

  static FileScheme read(Path file, Consumer<String> notices) throws IOException {
    if (!Files.exists(file) || Files.isDirectory(file)) {
      throw new BadInputException(
          file + " is not a file; give a scheme in YAML, such as those in examples/schemes.");
    }
    if (file.toString().matches("(?is).*\\.(npy|npz|mtx|mat|alist|csv|tsv|safetensors)")) {
      throw new BadInputException(
          "%s is a matrix, not a scheme; give a YAML file with the line 'generator: %s'."
              .formatted(file, file.getFileName()));
    }
    return new SchemeReader(file, notices).scheme(YamlFile.read(file, "generator: G.npy"));
  }

  private FileScheme scheme(JsonNode tree) throws IOException {
    if (!tree.isObject()) {
      throw complaint("expected lines of the form 'key: value', such as 'generator: G.npy'.");
    }
    if (tree.path("format-version").asInt() > FORMAT_VERSION) {
      throw complaint("it has a newer format version; use it with a newer Outpace.");
    }
    Map<String, JsonNode> top = entries(tree, KEYS);
    String name = name(text(top, "name"));
    Source generatorFile =
        matrixFile(top, "generator")
            .orElseThrow(() -> complaint("'generator' is missing; add 'generator: G.npy'."));
    Optional<Source> assignmentFile = matrixFile(top, "assignment");
    Generator generator = SchemeMatrices.generator(generatorFile, notices);
    int[][] queues =
        assignmentFile.isEmpty()
            ? null
            : SchemeMatrices.queues(assignmentFile.get(), generator.rows(), notices);
    StopRule stop = stop(top.get("stop"), generator, queues);
    return new FileScheme(name, file.toString(), generator, queues, stop);
  }

  /** Without a name of its own, a scheme takes its file's. */
  private String name(Optional<String> given) {
    String stem = String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
    String written = given.orElse(stem).toLowerCase(Locale.ROOT);
    String plain = written.replaceAll("[^a-z0-9]+", "-").replaceAll("^-|-$", "");
    String name = given.isPresent() ? written : plain;
    if (!name.matches("[a-z0-9][a-z0-9-]*") || name.length() > LONGEST_NAME) {
      throw complaint(
          "'%s' will not do as a name; give 1 to %d letters, digits and hyphens, as in 'name: %s'."
              .formatted(
                  given.orElse(stem),
                  LONGEST_NAME,
                  plain.isEmpty() || plain.length() > LONGEST_NAME ? "mine" : plain));
    }
    if (Schemes.find(name).isPresent() || name.equals(Schemes.ALL)) {
      throw complaint(
          "the name '%s' is built in; give another, as in 'name: my-%s'.".formatted(name, name));
    }
    return name;
  }

  /** A matrix is given as its file, or as {@code {file: code.mat, variable: G}}. */
  private Optional<Source> matrixFile(Map<String, JsonNode> top, String key) {
    JsonNode node = top.get(key);
    if (node == null || !node.isObject()) {
      return text(top, key).map(name -> source(key, name, null));
    }
    Map<String, JsonNode> parts = entries(node, MATRIX_KEYS);
    String name =
        text(parts, "file")
            .orElseThrow(
                () ->
                    complaint(
                        "'%s' names no file; write '%s: {file: code.mat, variable: G}'."
                            .formatted(key, key)));
    return Optional.of(source(key, name, text(parts, "variable").orElse(null)));
  }

  private Source source(String key, String name, @Nullable String variable) {
    Path path = file.resolveSibling(SchemeFiles.path(name));
    if (!Files.exists(path)) {
      throw complaint(
          "the %s %s does not exist; give its path from the folder of this file."
              .formatted(key, path));
    }
    return new Source(key, path, variable);
  }

  private StopRule stop(@Nullable JsonNode node, Generator generator, int @Nullable [][] queues) {
    if (node == null || node.asText().strip().equalsIgnoreCase("decodable")) {
      return new DecodableRule();
    }
    if (!node.isObject() || node.isEmpty()) {
      throw complaint(
          "'%s' is not a stopping rule; %s"
              .formatted(node.isContainerNode() ? node : node.asText(), STOP_FORMS));
    }
    Map<String, JsonNode> rule = entries(node, STOP_KEYS);
    Optional<Integer> wholeNodes = count(rule, "whole-nodes");
    if (wholeNodes.isPresent() && rule.size() > 1) {
      throw complaint("'stop' mixes two rules; " + STOP_FORMS);
    }
    if (wholeNodes.isPresent()) {
      return new WholeNodesRule(wholeNodes.get());
    }
    int source = generator.columns();
    int distinct = count(rule, "distinct").orElse(source);
    int total = count(rule, "total").orElse(distinct);
    long stored =
        queues == null ? generator.rows() : Arrays.stream(queues).mapToLong(q -> q.length).sum();
    long different =
        queues == null
            ? generator.rows()
            : Arrays.stream(queues).flatMapToInt(Arrays::stream).distinct().count();
    if (different >= source && (distinct > different || total > stored)) {
      throw complaint(
          "'stop' waits for more than the nodes store, which is %d distinct blocks and %d in total; it counts blocks, not rows."
              .formatted(different, stored));
    }
    if (distinct < source) {
      notices.accept(
          "%s: %d distinct blocks cannot decode, so the rule waits for %d."
              .formatted(file, distinct, source));
    }
    int enough = Math.max(distinct, source);
    return new CountsRule(enough, Math.max(total, enough), /* discardExtra= */ false);
  }

  /** Keys may be written with underscores or capitals. */
  private Map<String, JsonNode> entries(JsonNode mapping, List<String> known) {
    Map<String, JsonNode> entries = new HashMap<>();
    for (Map.Entry<String, JsonNode> entry : mapping.properties()) {
      String key = entry.getKey().strip().toLowerCase(Locale.ROOT).replace('_', '-');
      if (!known.contains(key)) {
        String remedy =
            key.contains(":") ? "put a space after the colon" : "use " + String.join(", ", known);
        throw complaint("'%s' is not a known key; %s.".formatted(entry.getKey(), remedy));
      }
      if (entries.put(key, entry.getValue()) != null) {
        throw complaint("'" + key + "' stands twice; keep one of the two.");
      }
    }
    return entries;
  }

  private Optional<String> text(Map<String, JsonNode> entries, String key) {
    JsonNode node = entries.get(key);
    if (node == null) {
      return Optional.empty();
    }
    if (node.isContainerNode()) {
      throw complaint("'" + key + "' takes one value; a matrix goes into a file of its own.");
    }
    if (node.asText().isBlank()) {
      throw complaint("'" + key + "' has no value; give it one or remove it.");
    }
    return Optional.of(node.asText().strip());
  }

  private Optional<Integer> count(Map<String, JsonNode> entries, String key) {
    Optional<String> text = text(entries, key);
    Optional<String> digits = text.map(each -> each.replace("_", ""));
    if (digits.isPresent() && !digits.get().matches("0*[1-9]\\d{0,8}")) {
      throw complaint("'%s' is '%s'; give a whole number from 1 up.".formatted(key, text.get()));
    }
    return digits.map(Integer::valueOf);
  }

  private BadInputException complaint(String sentence) {
    return new BadInputException(file + ": " + sentence);
  }
}
