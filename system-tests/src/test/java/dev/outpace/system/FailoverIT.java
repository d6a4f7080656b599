package dev.outpace.system;

import static dev.outpace.deploy.FaultSpec.Kind.HEAL;
import static dev.outpace.system.Live.AT_EDGE;
import static dev.outpace.system.Live.AT_USER;
import static dev.outpace.system.Live.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.outpace.coding.numbers.Field;
import dev.outpace.deploy.Cluster;
import dev.outpace.deploy.FaultSpec;
import dev.outpace.deploy.FaultSpec.Kind;
import dev.outpace.runtime.Endpoint;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Clients and the operator's commands on the first release's folder, given a second coordinator.
 */
@Tag("slow")
class FailoverIT {
  private static final List<String> BOTH = List.of("coordinator", "coordinator-2");

  /** One of the models that the release stored. */
  private static final String STORED = "bd-ir.gf2";

  private static final Weights W = new Weights(Field.GF2, 2000, 9, 1);

  @TempDir static Path temp;
  private static Outpace.Running running;
  private static Live live;

  @BeforeAll
  static void up() throws IOException {
    Path dir = temp.resolve("cluster");
    Path stored = Outpace.ROOT.resolve("system-tests/src/test/resources/stored/format-1");
    Outpace.run(Outpace.program("cp", "-R", stored, dir), Map.of()).ok();
    running = Outpace.cluster(dir, "--coordinators", 2);
    live = new Live(Cluster.at(Endpoint.of(dir)));
  }

  @AfterEach
  void heal() throws IOException {
    live.fault(HEAL, FaultSpec.ALL);
    live.cluster.requireRecovery(PATIENCE);
  }

  @AfterAll
  static void down() throws IOException {
    running.close();
    try (Cluster cluster = live.cluster) {
      assertThat(cluster.coordinators().running()).isEmpty();
    }
  }

  @Test
  void requestsOutlastAFaultOfEitherCoordinator() throws IOException {
    for (Kind kind : List.of(Kind.PAUSE, Kind.PARTITION, Kind.CORRUPT, Kind.KILL)) {
      // Whichever the client was at, it has to leave one of the two.
      for (String coordinator : BOTH) {
        live.fault(kind, coordinator);
        live.assertExact(STORED, W, 3, AT_EDGE, AT_USER);
        heal();
      }
    }
  }

  @Test
  void newCommandsPassOverAFrozenCoordinatorAndStatusShowsIt() throws IOException {
    SampleProduct sample = SampleProduct.in(temp);
    running.run(sample.load()).ok();
    running.run("fault", "pause", "coordinator").ok();

    sample.assertAnswered(running.run(sample.infer()));
    JsonNode status = running.status();
    JsonNode coordinators = status.get("coordinators");
    assertThat(coordinators.findValuesAsText("id")).isEqualTo(BOTH);
    assertThat(coordinators.findValuesAsText("state")).containsExactly("unreachable", "ready");
    assertThat(coordinators.findValuesAsText("process")).containsExactly("paused", "running");
    assertThat(status.at("/coordinator/pid")).isEqualTo(coordinators.at("/1/pid"));

    // As from another machine, which has only the addresses and the tokens.
    Map<String, String> elsewhere =
        Map.of(
            "OUTPACE_DIR", temp.resolve("nothing").toString(),
            "OUTPACE_CREDENTIALS", running.dir().resolve("credentials").toString(),
            "OUTPACE_COORDINATOR", String.join(",", coordinators.findValuesAsText("address")));
    sample.assertAnswered(Outpace.run(Outpace.command(sample.infer()), elsewhere));
    live.fault(HEAL, "coordinator");
    Outpace.run(Outpace.command("fault", "slow", "coordinator-2"), elsewhere).ok();
    assertThat(running.status().at("/edges/0/faults/0").asText())
        .startsWith("slow")
        .endsWith(" at coordinator-2");
  }

  @Test
  void aFaultOfAnEdgeNodeReachesBothCoordinators() throws IOException {
    live.fault(Kind.SLOW, "edge-2");

    assertThat(live.cluster.coordinators().survey().replies().values())
        .hasSize(2)
        .allSatisfy(report -> assertThat(report.status().getEdges(1).getFaultsList()).hasSize(1));
  }

  @Test
  void aWipedCoordinatorRefillsButTheLastCopyIsNeverWiped() throws IOException {
    running.run("fault", "wipe", "coordinator").ok();
    live.fault(Kind.KILL, "coordinator-2");
    live.assertExact(STORED, W, 3, AT_EDGE);

    Outpace.Result refused = running.run("fault", "wipe", "coordinator");
    assertThat(refused.exitCode()).isEqualTo(2);
    assertThat(refused.err()).contains("would lose the models");
    live.assertExact(STORED, W, 3, AT_EDGE);
  }

  @Test
  void commandsNameTheCoordinatorsThatThereAre() {
    assertThat(running.run("cluster", "logs", "coordinator-2").ok().out())
        .contains("coordinator-2 | ");
    Outpace.Result third = running.run("fault", "kill", "coordinator-3");
    assertThat(third.exitCode()).isEqualTo(2);
    assertThat(third.err()).contains("has only coordinator, coordinator-2");
    assertThat(running.run("cluster", "up", "--coordinators", 1).err())
        .contains("another --coordinators");
  }
}
