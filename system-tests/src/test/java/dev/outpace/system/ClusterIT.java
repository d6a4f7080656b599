package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.outpace.deploy.ClusterSpec;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.ClusterFolder;
import dev.outpace.system.Outpace.Result;
import dev.outpace.system.Outpace.Running;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The life of a local cluster's processes. */
class ClusterIT {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  @TempDir Path temp;

  @Test
  @Tag("slow")
  void upRevivesWhatIsDeadAndDownKeepsModels() throws IOException {
    Path dir = temp.resolve("a $(cluster)'s folder");
    SampleProduct sample = SampleProduct.in(temp);
    try (Running cluster = new Running(dir)) {
      ProcessBuilder script =
          Outpace.program(Outpace.HOME.resolve("deploy/local.sh"), "up", "--edges", 2, "--json");
      JsonNode first = Outpace.run(script, Map.of("OUTPACE_DIR", dir.toString())).json();
      assertThat(first.findValuesAsText("state")).containsExactly("ready", "ready", "ready");
      cluster.run(sample.load()).ok();

      Result changed = cluster.run("cluster", "up", "--edges", 3);
      assertThat(changed.exitCode()).isEqualTo(2);
      assertThat(changed.err()).contains("another --edges");

      cluster.run("fault", "kill", "coordinator").ok();
      assertThat(Survivors.under(dir)).hasSize(2);
      assertThat(cluster.run("cluster", "status").err()).contains("coordinator is dead");
      JsonNode second = cluster.run("cluster", "up", "--json").json();
      assertThat(second.get("edges").findValues("pid"))
          .isEqualTo(first.get("edges").findValues("pid"));

      cluster.run("fault", "pause", "edge-1").ok();
      cluster.run("cluster", "down").ok();
      assertThat(Survivors.under(dir)).isEmpty();
      assertThat(cluster.run("cluster", "status").err()).contains("No cluster is running");

      assertThat(cluster.run("cluster", "up", "--json").json().get("edges")).hasSize(2);
      sample.assertAnswered(cluster.run(sample.infer()));
    }
  }

  @Test
  void aFailedStartNamesTheCauseAndLeavesNoProcess() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String address = "127.0.0.1:" + taken.getLocalPort();
      Result up = new Running(temp).run("cluster", "up", "--edges", 1, "--listen", address);
      assertThat(up.exitCode()).isEqualTo(1);
      assertThat(up.err()).contains("coordinator did not start", address);
      assertThat(Survivors.under(temp)).isEmpty();
    }
  }

  @Test
  @Tag("slow")
  void upLeavesANodeThatWasStartedByHandAndNamesItWhenItIsInTheWay() throws IOException {
    Path dir = temp.resolve("cluster");
    try (Running cluster = Outpace.cluster(dir, "--edges", 1)) {
      String address = cluster.status().at("/coordinator/address").asText();
      cluster.run("fault", "kill", "edge-1").ok();
      Process byHand =
          Outpace.command(
                  "edge",
                  "--id=edge-1",
                  "--dir",
                  temp.resolve("elsewhere"),
                  "--coordinator",
                  address,
                  "--credentials",
                  dir.resolve("credentials"))
              .redirectError(Redirect.DISCARD)
              .start();
      try {
        await()
            .atMost(PATIENCE)
            .until(() -> cluster.status().at("/edges/0/pid").asLong() == byHand.pid());
        JsonNode edge = cluster.run("cluster", "up", "--json").json().at("/edges/0");
        assertThat(edge.get("pid").asLong()).isEqualTo(byHand.pid());
        assertThat(Survivors.under(dir)).as("only the coordinator").hasSize(1);
        assertThat(cluster.run("fault", "kill", "edge-1").err()).contains("was not started by");

        // With no coordinator to ask beforehand, up meets the rival only once it has started its
        // own.
        cluster.run("fault", "kill", "coordinator").ok();
        Path slowStart = temp.resolve("start");
        ProcessBuilder up = Outpace.command("cluster", "up", "--dir", dir);
        up.environment()
            .put(
                "OUTPACE_EDGE_JAVA_OPTS",
                "-XX:+UnlockDiagnosticVMOptions -XX:+PauseAtStartup -XX:PauseAtStartupFile="
                    + slowStart);
        assertThat(Outpace.run(up, PATIENCE).err())
            .contains("pid " + byHand.pid(), "already serves as edge-1");
      } finally {
        byHand.destroyForcibly();
      }
    }
  }

  @Test
  @Tag("slow")
  void upLeavesACoordinatorThatWasStartedByHand() throws IOException {
    try (Running cluster = Outpace.cluster(temp, "--edges", 1)) {
      cluster.run("fault", "kill", "all").ok();
      Process byHand =
          Outpace.command("coordinator", "--edges=1", "--dir", temp)
              .redirectError(Redirect.DISCARD)
              .start();
      try {
        await().atMost(PATIENCE).until(() -> ClusterFolder.servedHere(temp, "coordinator"));
        JsonNode status = cluster.run("cluster", "up", "--json").json();
        assertThat(status.at("/coordinator/pid").asLong()).isEqualTo(byHand.pid());
        assertThat(status.at("/edges/0/state").asText()).isEqualTo("ready");
      } finally {
        byHand.destroyForcibly();
      }
    }
  }

  @Test
  @Tag("slow")
  void aNodeThatRunsOutOfHeapSaysSo() throws IOException {
    try (Running cluster = Outpace.cluster(temp, "--edges", 1)) {
      cluster.run("fault", "kill", "edge-1").ok();
      assertThat(cluster.status().at("/edges/0/cause").isNull()).isTrue();

      ProcessBuilder up = Outpace.command("cluster", "up", "--dir", temp);
      Result failed = Outpace.run(up, Map.of("OUTPACE_EDGE_JAVA_OPTS", "-Xmx4m -Xmn1m"));
      assertThat(failed.err()).contains("edge-1 did not start: It ran out of memory");
      assertThat(temp.resolve("logs/edge-1.log")).content().contains("OutOfMemoryError");
      assertThat(cluster.run("cluster", "status").ok().out())
          .contains("process dead; It ran out of memory", "OUTPACE_EDGE_JAVA_OPTS");
    }
  }

  @Test
  @Tag("slow")
  void aNodeFollowsItsCoordinatorsNameToANewAddress() throws IOException {
    Path dir = temp.resolve("cluster");
    try (Running cluster = Outpace.cluster(dir, "--edges", 1)) {
      int port = Address.parse(cluster.status().at("/coordinator/address").asText()).port();
      cluster.run("fault", "kill", "edge-1").ok();
      Path names = Files.writeString(temp.resolve("hosts"), "127.0.0.2 head\n");
      Path log = temp.resolve("edge.log");
      ProcessBuilder edge =
          Outpace.command("edge", "--id=edge-1", "--dir", dir, "--coordinator", "head:" + port);
      edge.environment().put("OUTPACE_JAVA_OPTS", "-Djdk.net.hosts.file=" + names);
      Process process = edge.redirectError(log.toFile()).start();
      try {
        await().atMost(PATIENCE).until(() -> Files.readString(log).contains("Trying again"));
        Files.writeString(names, "127.0.0.1 head\n");
        // By default the JVM would remember the old address for 30 s.
        await()
            .atMost(Duration.ofSeconds(20))
            .until(() -> Files.readString(log).contains("Reached the coordinator"));
      } finally {
        process.destroyForcibly();
      }
    }
  }

  @Test
  @Tag("slow")
  void anEmulatedLinkDelaysRequestsAndLastsUntilDown() throws IOException {
    SampleProduct sample = SampleProduct.in(temp);
    Path dir = temp.resolve("cluster");
    Result tooMany = new Running(dir).run("cluster", "up", "--edges", 1, "--link", "1ms,2ms");
    assertThat(tooMany.exitCode()).isEqualTo(2);
    assertThat(dir).doesNotExist();

    try (Running cluster = Outpace.cluster(dir, "--edges", 1, "--link", "20mbit:1s")) {
      cluster.run("model", "load", "sample", sample.w(), "--scheme", "uncoded").ok();
      cluster.run("fault", "restart", "coordinator").ok();
      Result answer = cluster.run(sample.infer());
      sample.assertAnswered(answer);
      Matcher took = Pattern.compile("took ([\\d,]+) ms").matcher(answer.err());
      assertThat(took.find()).as(answer.err()).isTrue();
      assertThat(Integer.valueOf(took.group(1).replace(",", "")))
          .as("a second each way")
          .isGreaterThanOrEqualTo(2000);
      assertThat(cluster.run("cluster", "up", "--link", "none").err()).contains("another --link");
    }
    assertThat(ClusterSpec.recordedIn(dir).orElseThrow().link()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"run, TERM", "run, KILL", "up, KILL"})
  void aCommandThatIsCutShortLeavesNoProcess(String command, String signal) throws Exception {
    SampleProduct sample = SampleProduct.in(temp);
    Path scratch = Files.createDirectory(temp.resolve("scratch"));
    ProcessBuilder builder =
        command.equals("run")
            ? Outpace.command("run", sample.w(), sample.x(), "-o", sample.y(), "--edges", 1)
            : Outpace.command("cluster", "up", "--dir", scratch, "--edges", 1);
    builder.environment().put("OUTPACE_CLIENT_JAVA_OPTS", "-Djava.io.tmpdir=" + scratch);
    Process process =
        builder.redirectOutput(Redirect.DISCARD).redirectError(Redirect.DISCARD).start();
    List<ProcessHandle> nodes =
        await()
            .pollInterval(Duration.ofMillis(20))
            .atMost(PATIENCE)
            .until(() -> Survivors.under(scratch), found -> found.size() == 2);
    // A paused node cannot notice by itself that its owner has gone.
    Outpace.run(Outpace.program("kill", "-STOP", nodes.get(0).pid()), PATIENCE).ok();
    Outpace.run(Outpace.program("kill", "-" + signal, process.pid()), PATIENCE).ok();
    process.waitFor();
    await().atMost(PATIENCE).until(() -> Survivors.under(scratch).isEmpty());
    if (command.equals("run")) {
      await().atMost(PATIENCE).untilAsserted(() -> assertThat(scratch).isEmptyDirectory());
    }
  }
}
