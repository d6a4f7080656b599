package dev.outpace.client.scheme;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.io.ByteSource;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A scheme file that works wherever it is copied together with its matrices.
 *
 * @param yaml the file as it is, unless a path in it had to be made relative
 * @param matrices the files that it names
 */
public record PortableScheme(ByteSource yaml, List<Path> matrices) {
  /** For a file that has been read as a scheme, and so is well formed. */
  public static PortableScheme of(Path file) throws IOException {
    JsonNode original = YamlFile.read(file, "generator: G.npy");
    ObjectNode tree = original.deepCopy();
    List<Path> matrices = new ArrayList<>();
    makeRelative(tree, file.toAbsolutePath().resolveSibling(""), matrices);
    byte[] yaml =
        tree.equals(original)
            ? Files.readAllBytes(file)
            : YamlFile.format(tree).getBytes(StandardCharsets.UTF_8);
    return new PortableScheme(ByteSource.wrap(yaml), matrices);
  }

  private static void makeRelative(ObjectNode mapping, Path folder, List<Path> matrices) {
    for (Map.Entry<String, JsonNode> entry : List.copyOf(mapping.properties())) {
      if (!entry.getKey().strip().matches("(?i)generator|assignment|file")) {
        continue;
      }
      if (entry.getValue() instanceof ObjectNode parts) {
        makeRelative(parts, folder, matrices);
      } else {
        Path matrix = folder.resolve(entry.getValue().asText().strip());
        matrices.add(matrix);
        mapping.put(entry.getKey(), folder.normalize().relativize(matrix.normalize()).toString());
      }
    }
  }
}
