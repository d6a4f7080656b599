package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manifests as kubectl renders them, checked against the API's schema and run as processes. */
@Tag("slow")
class KubernetesIT {
  @TempDir Path temp;
  private List<JsonNode> objects;
  private ImageStandIn image;

  @Test
  void theManifestsAreValidAndTheirContainersRunTheBench() throws Exception {
    try (TestNetwork network = new TestNetwork(8)) {
      objects = render(network, false);
      for (JsonNode object : objects) {
        validate(object.get("kind").asText(), object.toString());
      }
      JsonNode coordinator = find("StatefulSet", "coordinator");
      JsonNode edges = find("StatefulSet", "edge");
      String misspelt = edges.toString().replace("mountPath", "mountpath");
      assertThatThrownBy(() -> validate("StatefulSet", misspelt))
          .rootCause()
          .hasMessageContaining("mountpath");

      image = new ImageStandIn(network, temp);
      List<Process> nodes = new ArrayList<>();
      int first = edges.at("/spec/ordinals/start").asInt();
      for (int i = 0; i < edges.at("/spec/replicas").asInt(); i++) {
        nodes.add(start(3 + i, edges, "edge-" + (first + i)));
      }
      nodes.add(start(2, coordinator, "coordinator-0"));
      JsonNode job = find("Job", "bench");
      Outpace.run(container(1, job, "initContainers", "bench"), Map.of()).ok();
      probe(network, 2, coordinator);
      probe(network, 3, edges);

      // A pod that is deleted comes back with its volume, at another address.
      nodes.get(0).destroy();
      long grace = edges.at("/spec/template/spec/terminationGracePeriodSeconds").asLong();
      assertThat(nodes.get(0).waitFor(grace, TimeUnit.SECONDS)).isTrue();
      start(8, edges, "edge-" + first);
      Outpace.run(container(1, job, "initContainers", "bench"), Map.of()).ok();
      probe(network, 8, edges);

      Outpace.run(container(1, job, "containers", "bench"), Map.of()).ok();
      SmallBench.assertAllExact(image.volume("bench-results").resolve("bench"), 100);
    }
  }

  @Test
  void theComponentAddsASecondCoordinator() throws Exception {
    try (TestNetwork network = new TestNetwork(9)) {
      objects = render(network, true);
      for (JsonNode object : objects) {
        validate(object.get("kind").asText(), object.toString());
      }
      assertThat(find("Service", "coordinator").at("/spec/selector").toString())
          .contains("coordinator-0");
      assertThat(find("Service", "coordinator-2").at("/spec/selector").toString())
          .contains("coordinator-1");
      JsonNode coordinators = find("StatefulSet", "coordinator");
      assertThat(coordinators.at("/spec/replicas").asInt()).isEqualTo(2);

      image = new ImageStandIn(network, temp);
      start(2, coordinators, "coordinator-0");
      start(9, coordinators, "coordinator-1");
      for (int i = 1; i <= 5; i++) {
        start(2 + i, find("StatefulSet", "edge"), "edge-" + i);
      }
      ProcessBuilder ready = container(1, find("Job", "bench"), "initContainers", "bench");
      assertThat(Outpace.run(ready, Map.of()).ok().out())
          .containsPattern("coordinator +ready")
          .containsPattern("coordinator-2 +ready");
      probe(network, 9, coordinators);
    }
  }

  private List<JsonNode> render(TestNetwork network, boolean withComponents) throws IOException {
    Path copy = temp.resolve("kubernetes");
    network.run(1, "cp", "-R", Outpace.HOME.resolve("deploy/kubernetes"), copy).ok();
    if (withComponents) {
      Path file = copy.resolve("kustomization.yaml");
      Files.writeString(file, Files.readString(file).replaceAll("(?m)^# (components:|  - )", "$1"));
    }
    Outpace.run("cluster", "credentials", copy.resolve("credentials")).ok();
    String rendered = network.run(1, "kubectl", "kustomize", copy).ok().out();
    String all = rendered + "---\n" + Files.readString(copy.resolve("results.yaml"));
    return new YAMLMapper().readerFor(JsonNode.class).<JsonNode>readValues(all).readAll();
  }

  /** The official client's classes are generated from the API's OpenAPI schema. */
  private static void validate(String kind, String json) throws ReflectiveOperationException {
    Class.forName("io.kubernetes.client.openapi.models.V1" + kind)
        .getMethod("validateJsonElement", JsonElement.class)
        .invoke(null, JsonParser.parseString(json));
  }

  private JsonNode find(String kind, String name) {
    return objects.stream()
        .filter(object -> object.get("kind").asText().equals(kind))
        .filter(object -> object.at("/metadata/name").asText().equals(name))
        .findFirst()
        .orElseThrow();
  }

  private static Stream<JsonNode> named(JsonNode list, JsonNode name) {
    return list.valueStream().filter(item -> item.findValue("name").equals(name));
  }

  private static void probe(TestNetwork network, int host, JsonNode workload) {
    JsonNode container = workload.at("/spec/template/spec/containers/0");
    for (String probe : List.of("startupProbe", "livenessProbe", "readinessProbe")) {
      JsonNode get = container.get(probe).get("httpGet");
      JsonNode port = named(container.get("ports"), get.get("port")).findFirst().orElseThrow();
      String url =
          "http://%s:%s%s"
              .formatted(
                  TestNetwork.address(host), port.get("containerPort"), get.get("path").asText());
      network.run(1, "curl", "--noproxy", "*", "--fail", "--max-time", 30, url).ok();
    }
  }

  private Process start(int host, JsonNode workload, String pod) throws IOException {
    return TestNetwork.start(
        container(host, workload, "containers", pod), temp.resolve(pod + ".log"));
  }

  private ProcessBuilder container(int host, JsonNode workload, String list, String pod)
      throws IOException {
    JsonNode spec = workload.at("/spec/template/spec");
    assertThat(image.instruction("USER")).startsWith(spec.at("/securityContext/runAsUser") + ":");
    JsonNode container = spec.get(list).get(0);
    Map<String, String> variables = new HashMap<>();
    for (JsonNode variable : container.get("env")) {
      variables.put(
          variable.get("name").asText(),
          switch (variable.findPath("fieldPath").asText()) {
            case "metadata.name" -> pod;
            case "metadata.labels['apps.kubernetes.io/pod-index']" -> pod.replaceFirst(".*-", "");
            default -> variable.get("value").asText();
          });
    }
    Map<String, Path> mounts = new HashMap<>();
    for (JsonNode mount : container.get("volumeMounts")) {
      JsonNode source =
          Stream.of(spec.get("volumes"), workload.at("/spec/volumeClaimTemplates"))
              .flatMap(sources -> named(sources, mount.get("name")))
              .findFirst()
              .orElseThrow();
      String name = pod + "-" + mount.get("name").asText();
      if (source.has("secret")) {
        unpack(source.get("secret"), image.volume(name));
      }
      String mode = mount.path("readOnly").asBoolean() ? ":ro" : "";
      mounts.put(mount.get("mountPath").asText() + mode, image.volume(name));
    }
    List<String> arguments = container.get("args").valueStream().map(JsonNode::asText).toList();
    return image.container(host, arguments, variables, mounts);
  }

  private void unpack(JsonNode volume, Path folder) throws IOException {
    JsonNode data = find("Secret", volume.get("secretName").asText()).get("data");
    for (Map.Entry<String, JsonNode> file : data.properties()) {
      if (!volume.has("items") || volume.findValuesAsText("key").contains(file.getKey())) {
        byte[] content = Base64.getMimeDecoder().decode(file.getValue().asText());
        Files.write(folder.resolve(file.getKey()), content);
      }
    }
  }
}
