package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The compose file, checked by docker-compose's schema, and every service run as a process. */
@Tag("slow")
class ComposeIT {
  private static final Path FILE = Outpace.HOME.resolve("deploy/compose/compose.yaml");

  @TempDir Path temp;

  @Test
  void theServicesFormAClusterAndRunTheBench() throws IOException {
    try (TestNetwork network = new TestNetwork(7)) {
      Path misspelt = temp.resolve("compose.yaml");
      Files.writeString(misspelt, Files.readString(FILE).replace("read_only", "readonly"));
      assertThat(resolve(network, misspelt).err()).contains("readonly");

      JsonNode services =
          new YAMLMapper().readTree(resolve(network, FILE).ok().out()).get("services");
      List<String> nodes = List.of("coordinator", "edge-1", "edge-2", "edge-3", "edge-4", "edge-5");
      assertThat(services).hasSize(nodes.size() + 3);
      ImageStandIn image = new ImageStandIn(network, temp);
      Outpace.run(service(image, 1, services, "credentials"), Map.of()).ok();
      for (int i = 0; i < nodes.size(); i++) {
        String name = nodes.get(i);
        TestNetwork.start(service(image, 2 + i, services, name), temp.resolve(name + ".log"));
      }
      Outpace.run(service(image, 1, services, "ready"), Map.of()).ok();
      Outpace.run(service(image, 1, services, "bench"), Map.of()).ok();
      SmallBench.assertAllExact(image.volume("results").resolve("bench"), 100);
    }
  }

  @Test
  void withASecondCoordinatorTheStatusOutlastsTheFirst() throws Exception {
    try (TestNetwork network = new TestNetwork(9)) {
      Path second = FILE.resolveSibling("two-coordinators.yaml");
      JsonNode services =
          new YAMLMapper()
              .readTree(resolve(network, FILE, "-f", second).ok().out())
              .get("services");
      ImageStandIn image = new ImageStandIn(network, temp);
      Outpace.run(service(image, 1, services, "credentials"), Map.of()).ok();
      Process first =
          TestNetwork.start(service(image, 2, services, "coordinator"), temp.resolve("first.log"));
      TestNetwork.start(service(image, 9, services, "coordinator-2"), temp.resolve("second.log"));
      for (int i = 1; i <= 5; i++) {
        TestNetwork.start(service(image, 2 + i, services, "edge-" + i), temp.resolve(i + ".log"));
      }
      assertThat(Outpace.run(service(image, 1, services, "ready"), Map.of()).ok().out())
          .containsPattern("coordinator +ready")
          .containsPattern("coordinator-2 +ready");

      first.destroyForcibly().waitFor();
      ((ObjectNode) services.get("ready")).putArray("command").add("cluster").add("status");
      assertThat(Outpace.run(service(image, 1, services, "ready"), Map.of()).ok().out())
          .containsPattern("coordinator +unreachable")
          .containsPattern("edge-5 +ready");
    }
  }

  private static Outpace.Result resolve(TestNetwork network, Path file, Object... more) {
    return network.run(1, "docker-compose", "-f", file, more, "--profile", "bench", "config");
  }

  private static ProcessBuilder service(ImageStandIn image, int host, JsonNode all, String name)
      throws IOException {
    JsonNode service = all.get(name);
    List<String> arguments = new ArrayList<>();
    service.get("command").forEach(word -> arguments.add(word.asText()));
    Map<String, String> variables = new HashMap<>();
    service
        .path("environment")
        .forEachEntry((variable, value) -> variables.put(variable, value.asText()));
    Map<String, Path> mounts = new HashMap<>();
    for (JsonNode volume : service.get("volumes")) {
      String[] parts = volume.asText().replace(":rw", "").split(":", 2);
      mounts.put(parts[1], image.volume(parts[0]));
    }
    for (JsonNode tmpfs : service.get("tmpfs")) {
      mounts.put(tmpfs.asText().replace(":exec", ""), image.volume(name + "-tmp"));
    }
    return image.container(host, arguments, variables, mounts);
  }
}
