package dev.outpace.system;

import static dev.outpace.system.Live.AT_EDGE;
import static dev.outpace.system.Live.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.outpace.client.LoadOptions;
import dev.outpace.client.MatrixSource;
import dev.outpace.client.OutpaceClient;
import dev.outpace.client.link.Connection;
import dev.outpace.coding.numbers.Field;
import dev.outpace.deploy.Cluster;
import dev.outpace.deploy.FaultSpec;
import dev.outpace.deploy.FaultSpec.Kind;
import dev.outpace.runtime.Endpoint;
import dev.outpace.system.Outpace.Result;
import dev.outpace.system.Outpace.Running;
import java.io.BufferedReader;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code cluster resize} on this machine, with requests flowing. */
@Tag("slow")
class ResizeIT {
  private static final Weights BITS = new Weights(Field.GF2, 600, 70, 1);
  private static final Weights NUMBERS = new Weights(Field.INT, 300, 20, 2);
  private static final Map<String, Weights> MODELS = Map.of("bits", BITS, "numbers", NUMBERS);
  private static final LoadOptions COPIES = LoadOptions.DEFAULT.withScheme("replication");

  @TempDir Path dir;
  private final List<Process> processes = new ArrayList<>();

  @AfterEach
  void endProcesses() {
    processes.forEach(process -> process.destroyForcibly().onExit().join());
  }

  @Test
  void aClusterGrowsAndShrinksUnderRequestsAndRefusesWhatCannotWork() throws IOException {
    try (Running cluster = Outpace.cluster(dir, "--edges", 2, "--link", "1gbit,2gbit");
        OutpaceClient admin = OutpaceClient.connect(dir);
        Traffic traffic = loadAndAsk()) {
      Files.writeString(dir.resolve("G.csv"), "1,0\n0,1\n1,1\n");
      Files.writeString(dir.resolve("A.csv"), "1,2\n3,3\n");
      Path file = Files.writeString(dir.resolve("own.yaml"), "generator: G.csv\nassignment: A.csv");
      admin.load("fixed", BITS, LoadOptions.DEFAULT.withSchemeFile(file));
      String settings = Files.readString(dir.resolve("cluster.settings"));
      assertRefused(cluster.run("cluster", "resize", "--edges", 3), "assignment for 2 edge nodes");
      assertThat(dir.resolve("cluster.settings")).hasContent(settings);
      assertThat(dir.resolve("edge-3")).doesNotExist();
      admin.drop("fixed");

      // This load is planned for two nodes, and ends on a cluster of three.
      MatrixSource overtaken =
          whileReading(BITS, () -> cluster.run("cluster", "resize", "--edges", 3).ok());
      admin.load("late", overtaken, COPIES.withField("gf2"));
      assertSpreadOver(3);
      traffic.awaitRound();

      assertRefused(cluster.run("cluster", "resize", "--edges", 1), "--storage 1 or more");
      assertRefused(cluster.run("cluster", "up", "--edges", 1), "cluster resize");
      long retiring = cluster.status().at("/edges/2/pid").asLong();
      JsonNode after =
          cluster.run("cluster", "resize", "--edges", 1, "--storage", 1, "--json").json();
      assertThat(after.get("edges")).hasSize(1);
      assertThat(after.get("spares")).isEmpty();
      assertSpreadOver(1);
      assertThat(ProcessHandle.of(retiring).flatMap(ended -> ended.info().command())).isEmpty();
      assertThat(dir.resolve("edge-3")).doesNotExist();
      assertThat(dir.resolve("logs/edge-3.log")).exists();
    }
  }

  @Test
  void killedAtAnyStepItLeavesTheModelsServedAndIsFinishedByAnotherRun() throws IOException {
    try (Running cluster = Outpace.cluster(dir, "--edges", 2, "--coordinators", 2);
        Traffic traffic = loadAndAsk()) {
      for (String step : List.of("Starting edge-3", "Spreading")) {
        resizeUntil(step, "--edges", 3).destroyForcibly().onExit().join();
        traffic.awaitRound();
      }
      cluster.run("cluster", "resize", "--edges", 3).ok();
      assertSpreadOver(3);

      try (Cluster handle = Cluster.at(Endpoint.of(dir))) {
        Process shrinking = resizeUntil("Spreading", "--edges", 2);
        new Live(handle).fault(Kind.KILL, "coordinator");
        traffic.awaitRound();
        new Live(handle).fault(Kind.HEAL, "coordinator");
        assertThat(shrinking.onExit().join().exitValue()).isZero();
      }
      assertSpreadOver(2);
    }
  }

  @Test
  void nodesThatAnotherEngineStartsAreWaitedForAndTheSizeOutlastsItsFlag() throws IOException {
    Process coordinator = start("coordinator", "--edges", 2);
    start("edge", "--id", "edge-1");
    start("edge", "--id", "edge-2");
    Running cluster = new Running(dir);
    cluster.run("cluster", "status", "--wait", "2m").ok();
    try (Traffic traffic = loadAndAsk()) {
      Result absent = cluster.run("cluster", "resize", "--edges", 3, "--wait", "200ms");
      assertThat(absent.exitCode()).isEqualTo(1);
      assertThat(absent.err()).contains("Start edge-3", "edge-3 (has not joined)");

      start("edge", "--id", "edge-3");
      cluster.run("cluster", "resize", "--edges", 3).ok();
      coordinator.destroyForcibly().onExit().join();
      start("coordinator", "--edges", 2);
      traffic.awaitRound();
      assertThat(
              cluster.run("cluster", "status", "--wait", "2m", "--json").json().get("size").asInt())
          .isEqualTo(3);
      assertSpreadOver(3);

      Result shrunk = cluster.run("cluster", "resize", "--edges", 2, "--json");
      assertThat(shrunk.err()).contains("no use for edge-3");
      assertThat(shrunk.json().at("/spares/0/id").asText()).isEqualTo("edge-3");
      await().atMost(PATIENCE).until(() -> shardsOn("edge-3") == 0);
    }
  }

  @Test
  void aNodeWithoutRoomIsFoundBeforeAnythingChanges() throws IOException {
    ProcessBuilder up = Outpace.command("cluster", "up", "--edges", 2, "--dir", dir);
    Outpace.run(up, Map.of("OUTPACE_EDGE_JAVA_OPTS", "-Xmx96m")).ok();
    try (Running cluster = new Running(dir);
        OutpaceClient client = OutpaceClient.connect(dir)) {
      Weights large = new Weights(Field.INT, 4000, 3000, 3);
      client.load("large", large, LoadOptions.DEFAULT.withScheme("uncoded").withField("int"));
      assertRefused(cluster.run("cluster", "resize", "--edges", 1), "new shard of 'large'");
      assertThat(cluster.status().get("size").asInt()).isEqualTo(2);
      assertSpreadOver(2);
    }
  }

  @Test
  void upWithAnotherSizeSpreadsTheModelsThatTheFirstReleaseStored() throws IOException {
    Path stored = Outpace.ROOT.resolve("system-tests/src/test/resources/stored/format-1");
    Outpace.run(Outpace.program("cp", "-r", stored + "/.", dir), Map.of()).ok();
    try (Running cluster = Outpace.cluster(dir, "--edges", 2);
        Cluster handle = Cluster.at(Endpoint.of(dir))) {
      assertSpreadOver(2);
      assertThat(cluster.status().get("edges")).hasSize(2);
      assertThat(dir.resolve("edge-3")).doesNotExist();
      for (String scheme : List.of("rateless-ir", "mds-ir", "mds-r", "bd-ir", "hedged")) {
        Live live = new Live(handle);
        live.assertExact(scheme + ".gf2", new Weights(Field.GF2, 2000, 9, 1), 2, AT_EDGE);
        live.assertExact(scheme + ".int", new Weights(Field.INT, 2000, 1, 1), 2, AT_EDGE);
      }
    }
  }

  @Test
  void downDuringAGrowingResizeStopsTheNewNodeToo() throws IOException {
    try (Running cluster = Outpace.cluster(dir, "--edges", 1);
        Cluster down = Cluster.at(Endpoint.of(dir))) {
      // The handle has read the settings, as a 'cluster down' has that waits for the lock.
      Process resize = resizeUntil("Starting edge-2", "--edges", 2);
      down.down();
      resize.destroyForcibly().onExit().join();
      assertThat(Survivors.under(dir)).isEmpty();

      // A node that runs while the cluster is down is no reason to refuse the next start.
      down.apply(FaultSpec.of(Kind.RESTART, "edge-1"));
      assertThat(cluster.run("cluster", "up", "--json").json().get("edges")).hasSize(2);

      // Nor is one overlooked that the settings fail to name.
      Path settings = dir.resolve("cluster.settings");
      Files.writeString(settings, Files.readString(settings).replace("edges=2", "edges=1"));
    }
    assertThat(Survivors.under(dir)).isEmpty();
  }

  private Traffic loadAndAsk() {
    OutpaceClient client = OutpaceClient.connect(dir);
    client.load("bits", BITS, LoadOptions.DEFAULT.withScheme("bd-ir").withSpeeds(1, 2));
    client.load("numbers", NUMBERS, COPIES.withStorage(0.8, 0.7));
    return new Traffic(client, MODELS);
  }

  private void assertSpreadOver(int edges) {
    try (Connection connection = Connection.open(Endpoint.of(dir))) {
      assertThat(connection.list())
          .isNotEmpty()
          .allSatisfy(
              model -> {
                assertThat(model.getServingEdges()).isEqualTo(edges);
                assertThat(connection.describe(model.getName()).design().edges()).isEqualTo(edges);
              });
    }
  }

  private static void assertRefused(Result result, String words) {
    assertThat(result.err()).contains(words);
    assertThat(result.exitCode()).isEqualTo(2);
  }

  private long shardsOn(String node) throws IOException {
    try (Stream<Path> files = Files.list(dir.resolve(node))) {
      return files.filter(file -> file.toString().endsWith(".shard")).count();
    }
  }

  /** Starts a resize, and returns as soon as it has said that it is taking this step. */
  private Process resizeUntil(String step, Object... flags) throws IOException {
    ProcessBuilder command = Outpace.command("cluster", "resize", "--dir", dir);
    Stream.of(flags).forEach(flag -> command.command().add(flag.toString()));
    command.environment().putAll(Outpace.SHORT_LIVED);
    Process resize = command.start();
    processes.add(resize);
    BufferedReader notices = resize.errorReader();
    List<String> said = new ArrayList<>();
    assertThat(notices.lines().peek(said::add).anyMatch(line -> line.startsWith(step)))
        .as("'%s' among %s", step, said)
        .isTrue();
    return resize;
  }

  private Process start(String role, String flag, Object value) throws IOException {
    ProcessBuilder command = Outpace.command(role, "--dir", dir, flag, value);
    command.environment().putAll(Outpace.SHORT_LIVED);
    Process process = command.redirectError(Redirect.DISCARD).start();
    processes.add(process);
    return process;
  }

  /** This W, whose first reading waits for something else to happen. */
  private static MatrixSource whileReading(Weights w, Runnable meanwhile) {
    AtomicBoolean first = new AtomicBoolean(true);
    return new MatrixSource() {
      @Override
      public int rows() {
        return w.rows();
      }

      @Override
      public int cols() {
        return w.cols();
      }

      @Override
      public void read(RowVisitor visitor) throws IOException {
        if (first.getAndSet(false)) {
          meanwhile.run();
        }
        w.read(visitor);
      }
    };
  }
}
