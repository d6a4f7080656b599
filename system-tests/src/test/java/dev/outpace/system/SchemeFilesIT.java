package dev.outpace.system;

import static dev.outpace.system.Live.AT_EDGE;
import static dev.outpace.system.Live.AT_USER;
import static dev.outpace.system.Live.silencing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.outpace.client.LoadOptions;
import dev.outpace.client.OutpaceClient;
import dev.outpace.client.OutpaceException;
import dev.outpace.coding.numbers.Field;
import dev.outpace.deploy.Cluster;
import dev.outpace.deploy.ClusterSpec;
import dev.outpace.deploy.FaultSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Schemes that are given as files, with the examples that ship. */
class SchemeFilesIT {
  private static final Path EXAMPLES = Outpace.ROOT.resolve("examples/schemes");
  private static final Path FASTEST = EXAMPLES.resolve("fastest-3-of-5.yaml");
  private static final Path RAPTOR = EXAMPLES.resolve("raptor.yaml");

  @TempDir Path folder;

  private static List<Path> files(Path dir) throws IOException {
    try (Stream<Path> files = Files.list(dir)) {
      return files.filter(Files::isRegularFile).toList();
    }
  }

  @Test
  void theScriptWritesTheMatricesThatShip() throws IOException {
    Needs.file("/usr/lib/python3/dist-packages/numpy");
    Outpace.run(
            Outpace.program("/usr/bin/python3", EXAMPLES.resolve("generate.py"), folder), Map.of())
        .ok();

    assertThat(files(folder))
        .hasSize(4)
        .allSatisfy(
            file -> assertThat(file).hasSameTextualContentAs(EXAMPLES.resolve(file.getFileName())));
  }

  @Test
  void fastestThreeOfFiveMeetsItsClosedForm() {
    JsonNode json =
        Outpace.run("simulate", "--scheme", FASTEST, "--seed", 1, "--draws", 20_000, "--json")
            .json();

    double thirdOfFiveDelays = 30 * (1 / 5.0 + 1 / 4.0 + 1 / 3.0);
    double productMillis = 10 * 19_999 / (50 * 2.7e6);
    double closedForm = thirdOfFiveDelays + 10_000 / 3.0 * productMillis;
    assertThat(json.at("/results/0/compute_ms").asDouble())
        .isCloseTo(closedForm, withinPercentage(1));
    assertThat(json.at("/results/0/mean_ms").asDouble()).isCloseTo(closedForm, withinPercentage(2));
  }

  @Test
  void checkTellsWhatTheRaptorCodeSurvives() {
    JsonNode json = Outpace.run("scheme", "check", RAPTOR, "--json").json();

    assertThat(json.get("rank").asInt()).isEqualTo(100);
    assertThat(json.get("tolerated_failures").asInt()).isEqualTo(3);
    assertThat(json.at("/nodes/4/storage").asDouble()).isEqualTo(0.6);
    assertThat(json.at("/overhead/mean_blocks").asDouble()).isBetween(1.0, 5.0);
  }

  @Test
  @Tag("slow")
  void theExamplesAreExactWithoutTheNodesThatTheyCanLose() throws IOException {
    Live live = Live.shared();
    try (OutpaceClient client = OutpaceClient.connect(live.dir())) {
      for (Field field : List.of(Field.GF2, Field.INT)) {
        Weights w = new Weights(field, 1013, 37, 1);
        client.load("m", w, LoadOptions.DEFAULT.withScheme(FASTEST.toString()));
        live.assertExact("m", w, 10, silencing(AT_EDGE, 0, 1), silencing(AT_USER, 1, 2));
        client.load("m", w, LoadOptions.DEFAULT.withSchemeFile(RAPTOR));
        live.assertExact("m", w, 10, silencing(AT_EDGE, 0, 1, 2), silencing(AT_USER, 1, 3, 4));
      }
      LoadOptions vandermonde =
          LoadOptions.DEFAULT.withSchemeFile(EXAMPLES.resolve("fastest-3-of-5-int.yaml"));
      client.load("m", new double[][] {{0.6, 0.8}, {-1, 0}, {0, 0.5}, {0.25, 0}}, vandermonde);
      assertThat(client.infer("m", new double[] {0.8, -0.6}))
          .containsExactly(new double[] {0, -0.8, -0.3, 0.2}, within(1e-3));
      assertThatThrownBy(() -> client.load("m", new double[][] {{1}}, vandermonde))
          .isInstanceOf(OutpaceException.class)
          .hasMessageContaining("outside the field GF(2)");
      assertThatThrownBy(() -> client.load("m", new double[][] {{2}}, vandermonde.withStorage(0.3)))
          .hasMessageContaining("--storage allows it 0.3");
      client.drop("m");
    }
  }

  @Test
  @Tag("slow")
  void modelsOutliveTheirFilesARestartAndKilledNodes() throws IOException {
    Path copies = Files.createDirectory(folder.resolve("schemes"));
    for (Path file : files(EXAMPLES)) {
      Files.copy(file, copies.resolve(file.getFileName()));
    }
    // This rule cannot be met once a node is dead, and its queues differ in length.
    Files.writeString(copies.resolve("A.csv"), "1,2,3,4,0\n5,0,0,0,0\n");
    Files.writeString(
        copies.resolve("strict.yaml"),
        "generator: vandermonde.csv\nassignment: A.csv\nstop: {distinct: 5}\n");
    Map<String, Weights> models =
        Map.of(
            "fastest-3-of-5", new Weights(Field.GF2, 1013, 70, 1),
            "fastest-3-of-5-int", new Weights(Field.INT, 1013, 70, 2),
            "raptor", new Weights(Field.INT, 1013, 70, 3),
            "strict", new Weights(Field.INT, 1013, 70, 4));
    Path dir = folder.resolve("cluster");
    try (Outpace.Running cluster = Outpace.cluster(dir)) {
      for (String name : models.keySet()) {
        Path w = models.get(name).save(folder.resolve("W.npy"));
        assertThat(
                cluster
                    .run("model", "load", name, w, "--scheme", copies.resolve(name + ".yaml"))
                    .ok()
                    .out())
            .contains(name + ", ")
            .contains(Map.of("raptor", "any 3", "strict", "any 1").getOrDefault(name, "any 2"));
      }
    }
    for (Path file : files(copies)) {
      Files.delete(file);
    }
    try (Cluster cluster = Cluster.up(dir, ClusterSpec.DEFAULT)) {
      try {
        Live live = new Live(cluster);
        cluster.requireRecovery(Live.PATIENCE);
        live.fault(FaultSpec.Kind.KILL, "edge-2", "edge-3");
        models.forEach((name, w) -> live.assertExact(name, w, 10, AT_EDGE, AT_USER));
        live.fault(FaultSpec.Kind.KILL, "edge-1");
        live.assertExact("raptor", models.get("raptor"), 10, AT_EDGE, AT_USER);
      } finally {
        cluster.down();
      }
    }
  }

  /**
   * Runs the page's script, its YAML and its commands, with a short experiment for the long one.
   */
  @Test
  @Tag("slow")
  void thePageWorksAsWritten() throws IOException {
    Needs.file("/usr/lib/python3/dist-packages/numpy");
    MarkdownPage page =
        MarkdownPage.section(Outpace.ROOT.resolve("docs/schemes.md"), "Try a code of your own");
    Files.createSymbolicLink(folder.resolve("outpace"), Outpace.HOME.resolve("bin/outpace"));
    Files.writeString(folder.resolve("mine.py"), page.blocks("python").get(0));
    Files.writeString(folder.resolve("mine.yaml"), page.blocks("yaml").get(0));
    String script = String.join("", page.blocks("sh")).replace("python3 ", "/usr/bin/python3 ");

    Outpace.Result result =
        Outpace.run(
                Outpace.program("sh", "-ec", script).directory(folder.toFile()),
                Map.of("OUTPACE_REQUESTS", "6", "OUTPACE_WARM_UP", "0s", "OUTPACE_COLS", "100"))
            .ok();

    assertThat(result.out()).contains("any 3 of 5 nodes", "lower bound");
    assertThat(Files.readString(folder.resolve("compare/requests.csv")))
        .contains("\nmine,edge,6,ok,", "\nbd-ir,edge,6,ok,");
    assertThat(folder.resolve("compare/report.html")).isNotEmptyFile();
  }
}
