package dev.outpace.system;

import static dev.outpace.deploy.FaultSpec.Kind.HEAL;
import static dev.outpace.deploy.FaultSpec.Kind.KILL;
import static dev.outpace.deploy.FaultSpec.Kind.PARTITION;
import static dev.outpace.deploy.FaultSpec.Kind.PAUSE;
import static dev.outpace.deploy.FaultSpec.Kind.WIPE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.outpace.deploy.Cluster;
import dev.outpace.deploy.FaultSpec;
import dev.outpace.runtime.Endpoint;
import dev.outpace.system.Outpace.Result;
import dev.outpace.system.Outpace.Running;
import dev.outpace.v1.EdgeStatus;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Six nodes in two processes: the odd ones in one, and the even ones in the other. */
@Tag("slow")
class EdgeProcessesIT {
  private static final List<String> EVEN = List.of("edge-2", "edge-4", "edge-6");

  @TempDir static Path temp;
  private static Running cluster;
  private static Live live;
  private static SampleProduct sample;

  @BeforeAll
  static void up() throws IOException {
    sample = SampleProduct.in(temp);
    cluster = Outpace.cluster(temp.resolve("cluster"), "--edges", 6, "--edge-processes", 2);
    cluster.run(sample.load()).ok();
    live = new Live(Cluster.at(Endpoint.of(cluster.dir())));
  }

  @AfterEach
  void heal() throws IOException {
    live.fault(HEAL, FaultSpec.ALL);
    live.cluster.requireRecovery(Live.PATIENCE);
  }

  @AfterAll
  static void down() {
    List<Long> pids = pids();
    live.cluster.close();
    cluster.close();
    assertThat(pids).noneMatch(EdgeProcessesIT::runs);
  }

  private static List<Long> pids() {
    return live.connection.status().getEdgesList().stream().map(EdgeStatus::getPid).toList();
  }

  /** One that has ended and awaits its parent has no command. */
  private static boolean runs(long pid) {
    return ProcessHandle.of(pid).flatMap(process -> process.info().command()).isPresent();
  }

  @Test
  void aKillTakesTheWholeProcessAndHealingOneNodeBringsItAllBack() throws IOException {
    List<Long> before = pids();

    assertThat(cluster.run("fault", "kill", "edge-4").ok().out())
        .isEqualTo("kill edge-4, and in the same process edge-2, edge-6\n");
    assertThat(cluster.status().get("edges").findValuesAsText("process"))
        .containsExactly("running", "dead", "running", "dead", "running", "dead");
    sample.assertAnswered(cluster.run(sample.infer()));

    assertThat(live.cluster.apply(FaultSpec.of(HEAL, "edge-6")).nodes()).isEqualTo(EVEN);
    live.cluster.requireRecovery(Live.PATIENCE);
    long odd = before.get(0);
    long even = live.edge(2).getPid();
    assertThat(even).isNotIn(before);
    assertThat(pids()).containsExactly(odd, even, odd, even, odd, even);
  }

  @Test
  void aFaultOnALinkTakesOneNodeAndAWipeOneFolder() throws IOException {
    assertThat(live.cluster.apply(FaultSpec.of(PARTITION, "edge-3")).nodes())
        .containsExactly("edge-3");
    live.awaitState(3, "unreachable");
    assertThat(live.edge(1).getState()).isEqualTo("ready");

    assertThat(live.cluster.apply(FaultSpec.of(WIPE, "edge-4")).nodes()).isEqualTo(EVEN);
    live.cluster.requireRecovery(Live.PATIENCE);
    assertThat(live.cluster.log("edge-6", 50))
        .containsPattern("Received the shard of .* for edge-4")
        .containsPattern("Read the shard of .* for edge-2 from disk");
  }

  @Test
  void aProcessHasOneLogAndOneMetricsPortThatTellsItsNodesApart() throws IOException {
    Result logs = cluster.run("cluster", "logs").ok();
    assertThat(logs.out()).containsOnlyOnce("edge-1, edge-3, edge-5 run with kernel");
    assertThat(logs.err()).contains("edge-2 shares a process, and so its log, with edge-4, edge-6");

    try (InputStream page = URI.create(live.edge(3).getMetricsUrl()).toURL().openStream()) {
      assertThat(new String(page.readAllBytes(), UTF_8))
          .contains(
              "outpace_products_computed_total{node=\"edge-1\"}",
              "outpace_products_computed_total{node=\"edge-5\"}")
          .containsPattern(
              "outpace_latency_seconds_bucket.node=.edge-3.,phase=.multiply.,le=.0.001")
          .doesNotContain("edge-2");
    }
  }

  @Test
  void aResizeRetiresAndAddsNodesWithoutRestartingTheOthers() throws IOException {
    List<Long> before = pids();

    JsonNode shrunk = cluster.run("cluster", "resize", "--edges", 3, "--json").json();
    assertThat(shrunk.get("spares")).isEmpty();
    assertThat(pids()).isEqualTo(before.subList(0, 3));
    assertThat(cluster.dir().resolve("edge-4")).doesNotExist();

    cluster.run("cluster", "resize", "--edges", 6).ok();
    assertThat(pids().subList(0, 3)).isEqualTo(before.subList(0, 3));
    assertThat(live.cluster.apply(FaultSpec.of(PAUSE, "edge-4")).nodes())
        .containsExactly("edge-4", "edge-6");
    sample.assertAnswered(cluster.run(sample.infer()));

    // Started afresh, they are dealt as at first.
    live.fault(KILL, FaultSpec.ALL);
    cluster.run("cluster", "up").ok();
    assertThat(pids().stream().distinct()).hasSize(2);
  }

  @Test
  void resultsRecordTheProcessesAndTheNodesThatAFaultTook() throws IOException {
    Path file =
        SmallBench.write(temp, "faults:\n  - {at: 0s, fault: pause, node: edge-2, for: 200ms}\n");
    Path out = temp.resolve("results");

    assertThat(cluster.run("bench", file, "--out", out).ok().err())
        .contains("'pause edge-2' took a whole process: edge-2, edge-4, edge-6.");

    SmallBench.assertAllExact(out, 20);
    JsonNode point = new ObjectMapper().readTree(out.resolve("run.json").toFile()).at("/points/0");
    assertThat(point.at("/settings/edge-processes").asText()).isEqualTo("2");
    assertThat(point.at("/faults/0/nodes")).extracting(JsonNode::asText).isEqualTo(EVEN);
  }

  @Test
  void aNodeThatIsNamedTwiceIsBadUsage() {
    Result result = cluster.run("edge", "--id", "edge-7,edge-8,edge-7");
    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains("names edge-7 twice");
  }
}
