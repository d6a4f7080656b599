package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Faults of the Kubernetes files that one run on one version of Kubernetes would not show. */
class ManifestsTest {
  private static final Path ROOT = Path.of(System.getProperty("outpace.root"));
  private static final Path FOLDER = ROOT.resolve("deploy/kubernetes");

  @Test
  void theImageIsTaggedWithTheRelease() throws IOException {
    String release = System.getProperty("outpace.version");
    JsonNode image = read(FOLDER.resolve("kustomization.yaml")).get(0).at("/images/0");
    assertThat(image.get("newTag").asText()).isEqualTo(release);
    assertThat(ROOT.resolve("docs/cluster.md"))
        .content()
        .contains("/outpace:" + release + " .", "/outpace:" + release + "\n");
  }

  /** A node never pulls a tag that it has, so a tag that moves would leave it behind. */
  @Test
  void everyOtherImageHasAVersion() throws IOException {
    try (Stream<Path> files = Files.walk(FOLDER)) {
      for (Path file : files.filter(each -> each.toString().endsWith(".yaml")).toList()) {
        for (JsonNode document : read(file)) {
          assertThat(document.findValuesAsText("image"))
              .as("%s", file)
              .allMatch(image -> image.matches("outpace|.+:\\d+\\.\\d+.*"));
        }
      }
    }
  }

  @Test
  void eachPatchHasAFileOfItsOwnAsOlderKubectlsDemand() throws IOException {
    Path component = FOLDER.resolve("two-coordinators");
    JsonNode patches = read(component.resolve("kustomization.yaml")).get(0).get("patches");
    assertThat(patches).isNotEmpty();
    for (String file : patches.findValuesAsText("path")) {
      assertThat(read(component.resolve(file))).as(file).hasSize(1);
    }
  }

  private static List<JsonNode> read(Path file) throws IOException {
    return new YAMLMapper().readerFor(JsonNode.class).<JsonNode>readValues(file.toFile()).readAll();
  }
}
