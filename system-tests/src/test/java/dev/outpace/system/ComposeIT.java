package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The shipped image and Compose files, in real containers. */
@Tag("containers")
class ComposeIT {
  private static final String FIRST = "127.0.0.1:7400";
  private static final String BOTH = FIRST + ",127.0.0.1:7401";

  @TempDir static Path engineFolder;
  private static ContainerEngine engine;

  @TempDir Path temp;

  @BeforeAll
  static void start() throws IOException {
    engine = new ContainerEngine(engineFolder);
  }

  @AfterAll
  static void stop() {
    if (engine != null) {
      engine.close();
    }
  }

  @Test
  void withOneCoordinatorNoRequestFailsAndNoModelIsLost() throws IOException {
    try (var project = new ComposeProject(engine, temp, FIRST, Map.of(), "compose.yaml")) {
      project.up();
      assertThat(project.inspect("{{.HostConfig.Memory}}")).hasSize(6).doesNotContain("0");
      load(project);
      try (TrafficProcess traffic = traffic(project)) {
        project.compose("kill", "edge-1");
        traffic.awaitRound();
        project.pauseUnder(traffic, "edge-2");
        project.compose("start", "edge-1");
        project.awaitReady();

        project.crash("coordinator");
        traffic.awaitRound();
      }
      restartAndFindTheModel(project);
      bench(project);
    }
  }

  @Test
  void withTwoCoordinatorsEitherServesAlone() throws IOException {
    try (var project =
        new ComposeProject(engine, temp, BOTH, Map.of(), "compose.yaml", "two-coordinators.yaml")) {
      project.up();
      assertThat(project.inspect("{{.HostConfig.Memory}}")).hasSize(7).doesNotContain("0");
      load(project);
      try (TrafficProcess traffic = traffic(project)) {
        project.compose("kill", "coordinator", "edge-1");
        traffic.awaitRound();
        project.compose("start", "coordinator", "edge-1");
        project.awaitReady();

        project.pauseUnder(traffic, "coordinator-2", "edge-2");
      }
      restartAndFindTheModel(project);
      bench(project);
    }
  }

  /** With the least limit that is allowed, which leaves the JVM's own needs the least slack. */
  @Test
  void fullContainersRefuseRequestsAndAreNotKilled() throws IOException {
    Map<String, String> limits = Map.of("EDGE_MEMORY", "256m", "COORDINATOR_MEMORY", "256m");
    try (var project = new ComposeProject(engine, temp, FIRST, limits, "compose.yaml")) {
      project.up();

      ProcessBuilder overload =
          TestProgram.command(engine::program, Overload.class, FIRST, project.credentials(), 256);
      Outpace.run(overload, Map.of()).ok();

      assertThat(project.inspect("{{.HostConfig.Memory}} {{.RestartCount}} {{.State.OOMKilled}}"))
          .hasSize(6)
          .containsOnly((256 << 20) + " 0 false");
    }
  }

  private void load(ComposeProject project) throws IOException {
    Path w = TrafficProcess.MODEL.save(temp.resolve("W.npy"));
    project.outpace("model", "load", TrafficProcess.NAME, w).ok();
  }

  private TrafficProcess traffic(ComposeProject project) throws IOException {
    return new TrafficProcess(
        engine::program,
        project.coordinators(),
        project.credentials(),
        temp.resolve("traffic.log"));
  }

  /** Only the volumes remain of the old containers. */
  private void restartAndFindTheModel(ComposeProject project) throws IOException {
    project.compose("down");
    project.compose("up", "--detach");
    project.awaitReady();
    traffic(project).close();
  }

  /** What matters here is where the shipped experiment runs, so its W is smaller. */
  private void bench(ComposeProject project) throws IOException {
    project.compose(
        "run",
        "--name=outpace-bench",
        "--env=OUTPACE_ROWS=600",
        "--env=OUTPACE_COLS=256",
        "--env=OUTPACE_WARM_UP=1s",
        "bench");
    engine.run("podman", "cp", "outpace-bench:/results/bench", temp.resolve("report")).ok();
    SmallBench.assertAllExact(temp.resolve("report"), 100);
  }
}
