package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.outpace.system.Outpace.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** deploy/ssh.sh against five real sshds. The operator is on host 1. */
@Tag("slow")
class SshIT {
  private static final int LAST = 6;
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final String CUT_OFF =
      """
      table inet cut {
        chain in { type filter hook input priority 0; policy drop; }
        chain out { type filter hook output priority 0; policy drop; }
      }
      """;

  @TempDir Path temp;
  private TestNetwork network;
  private SshHosts hosts;

  @BeforeEach
  void startHosts() throws IOException {
    network = new TestNetwork(LAST);
    hosts = SshHosts.start(network, LAST, temp);
  }

  @AfterEach
  void removeHosts() {
    if (network != null) {
      network.close();
    }
  }

  @Test
  void aClusterRunsAnExperimentSurvivesACutAndLeavesNothing() throws IOException {
    Path file = hosts.file("h2 coordinator", "h3 edge", "h4 edge", "h5 edge edge", "h6 user");
    JsonNode first = up(file, "--json").json();
    assertThat(first.findValuesAsText("host")).containsExactly("h2", "h2", "h3", "h4", "h5", "h5");
    assertThat(up(file, "--json").json().findValues("pid")).isEqualTo(first.findValues("pid"));
    assertThat(secretsOn("h3")).containsExactlyInAnyOrder("edge.token", "tls.crt");
    assertThat(secretsOn("h6")).containsExactlyInAnyOrder("user.token", "tls.crt");
    assertThat(outpace("model", "list", "--insecure").exitCode()).as("without TLS").isEqualTo(1);

    Path results = hosts.operator().resolve("results");
    Path experiment = SmallBench.write(hosts.operator(), "");
    Object address = first.at("/coordinator/address").asText();
    CompletableFuture<Result> bench =
        CompletableFuture.supplyAsync(
            () -> outpace("bench", experiment, "--coordinator", address, "--out", results));
    await().atMost(PATIENCE).until(() -> bench.isDone() || network.programs(6).contains("java"));
    assertThat(bench).as("users run on their own host").isNotDone();
    bench.join().ok();
    SmallBench.assertAllExact(results, 20);

    SampleProduct sample = SampleProduct.in(hosts.operator());
    outpace(sample.load()).ok();
    network.run(3, "nft", "-f", Files.writeString(temp.resolve("cut.nft"), CUT_OFF)).ok();
    sample.assertAnswered(outpace(sample.infer()));
    assertThat(script("status", "--json").json().at("/edges/0/state").asText())
        .isEqualTo("unreachable");
    sample.assertAnswered(outpace(sample.infer()));
    network.run(3, "nft", "delete", "table", "inet", "cut").ok();
    JsonNode healed = script("status", "--wait", "1m", "--json").json();
    assertThat(healed.findValuesAsText("state")).containsOnly("ready");
    assertThat(healed.findValues("pid")).isEqualTo(first.findValues("pid"));

    outpace("fault", "kill", "edge-2").ok();
    assertThat(network.programs(4)).doesNotContain("java");
    outpace("fault", "restart", "coordinator").ok();
    sample.assertAnswered(outpace(sample.infer()));
    assertThat(script("logs", "edge-1").ok().out()).contains("edge-1 | ").doesNotContain("noexec");
    assertThat(script("logs", "edge-2").ok().out()).contains("noexec");

    network.run(1, "cp", "-a", hosts.operator().resolve(".outpace"), temp.resolve("copy")).ok();
    Result stopCopy = script("down", "--dir", temp.resolve("copy"));
    assertThat(stopCopy.exitCode()).isEqualTo(2);
    assertThat(stopCopy.err()).contains("is a copy of");
    assertThat(outpace(sample.load(), "--dir", temp.resolve("copy")).err())
        .contains("is a copy of");

    Path moved = Files.move(hosts.operator().resolve(".outpace"), temp.resolve("moved"));
    sample.assertAnswered(outpace(sample.infer(), "--dir", moved));
    script("down", "--purge", "--dir", moved).ok();
    assertNothingRuns();
    assertThat(hosts.disks()).isEmptyDirectory();
  }

  @Test
  void twoCoordinatorsServeWhenTheFirstHostIsCutOff() throws IOException {
    JsonNode status =
        up(hosts.file("h2 coordinator", "h3 coordinator", "h4 edge edge"), "--json").json();
    assertThat(status.get("coordinators").findValuesAsText("host")).containsExactly("h2", "h3");
    assertThat(secretsOn("h3")).contains("tls.key", "admin.token");
    SampleProduct sample = SampleProduct.in(hosts.operator());
    outpace("model", "load", "sample", sample.w(), "--scheme", "uncoded").ok();

    network.run(2, "nft", "-f", Files.writeString(temp.resolve("cut.nft"), CUT_OFF)).ok();
    sample.assertAnswered(outpace(sample.infer()));
    network.run(2, "nft", "delete", "table", "inet", "cut").ok();

    outpace("fault", "wipe", "coordinator").ok();
    outpace("fault", "kill", "coordinator-2").ok();
    sample.assertAnswered(outpace(sample.infer()));
    script("down", "--purge").ok();
    assertNothingRuns();
  }

  @Test
  void everyBadHostIsNamedWithItsCauseAndNothingStarts() throws IOException {
    Result unreachable = up(hosts.file("h2 coordinator", "refusing edge", "stranger edge"));
    assertThat(unreachable.exitCode()).isEqualTo(1);
    assertThat(unreachable.err())
        .containsPattern("Cannot reach refusing .*Connection refused")
        .containsPattern("Cannot reach stranger .*Host key verification failed");

    assertThat(up(hosts.file("h2 coordinator", "h3 edge java-home=/nowhere")).err())
        .contains("On h3: Java 17 or newer is needed");

    assertThat(up(hosts.file("h2 coordinator", "h3 edge"), "--listen", "0.0.0.0:22").err())
        .contains("coordinator did not start on h2", ":22");
    assertNothingRuns();
    assertThat(hosts.disks()).isEmptyDirectory();
  }

  @Test
  void aOneShotCommandUsesTheHostsAndLeavesNothing() throws IOException {
    SampleProduct sample = SampleProduct.in(hosts.operator());
    Files.writeString(hosts.operator().resolve("delays.csv"), "1,2\n3,4\n");
    Object[] where = {"--hosts", hosts.file("h2 coordinator edge"), "--ssh-config", hosts.config()};
    Object[] files = {sample.w(), sample.x(), "-o", sample.y()};
    sample.assertAnswered(outpace("run", files, where, "--delay", "trace:delays.csv"));
    assertNothingRuns();
    assertThat(hosts.disks()).isEmptyDirectory();
  }

  @Test
  void aSchemeFileRunsOnHostsThatNeverSeeIt() throws IOException {
    SampleProduct sample = SampleProduct.in(hosts.operator());
    Files.writeString(hosts.operator().resolve("G.csv"), "1,0\n0,1\n1,1\n0,1\n");
    Files.writeString(hosts.operator().resolve("mine.yaml"), "generator: G.csv\n");
    Object[] where = {
      "--hosts", hosts.file("h2 coordinator edge", "h3 edge"), "--ssh-config", hosts.config()
    };
    Object[] files = {sample.w(), sample.x(), "-o", sample.y()};
    sample.assertAnswered(outpace("run", files, where, "--scheme", "mine.yaml"));
  }

  @Test
  void thirtyHostsAreReachedThroughOneJumpHost() throws IOException {
    // Every host is logged in to before any is sent the package, which this one then refuses.
    List<String> lines = new ArrayList<>(List.of("refusing coordinator"));
    for (int i = 0; i < 30; i++) {
      lines.add(SshHosts.BEHIND_JUMP_HOST + i + " edge");
    }
    Result up = up(hosts.file(lines.toArray(String[]::new)));

    assertThat(up.err())
        .contains("Cannot reach refusing")
        .doesNotContain(SshHosts.BEHIND_JUMP_HOST);
    assertThat(Files.readAllLines(temp.resolve("sshd-3.log")))
        .filteredOn(line -> line.startsWith("Accepted publickey"))
        .hasSize(30);
    assertNothingRuns();
  }

  private List<String> secretsOn(String host) throws IOException {
    try (Stream<Path> files = Files.walk(hosts.disks())) {
      return files
          .filter(file -> file.getParent().toString().endsWith(host + "/credentials"))
          .map(file -> file.getFileName().toString())
          .toList();
    }
  }

  private void assertNothingRuns() {
    for (int host = 2; host <= LAST; host++) {
      int which = host;
      await()
          .untilAsserted(() -> assertThat(network.programs(which)).containsOnly("unshare", "sshd"));
    }
    assertThat(network.programs(1)).isEmpty();
  }

  private Result up(Path file, Object... flags) {
    return operate("deploy/ssh.sh", "up", file, "--ssh-config", hosts.config(), flags);
  }

  private Result script(Object... words) {
    return operate("deploy/ssh.sh", words);
  }

  private Result outpace(Object... words) {
    return operate("bin/outpace", words);
  }

  private Result operate(String program, Object... words) {
    ProcessBuilder command = network.on(1, Outpace.HOME.resolve(program), words);
    return Outpace.run(command.directory(hosts.operator().toFile()), Outpace.SHORT_LIVED);
  }
}
