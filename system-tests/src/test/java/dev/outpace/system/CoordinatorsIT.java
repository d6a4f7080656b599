package dev.outpace.system;

import static dev.outpace.system.Live.AT_EDGE;
import static dev.outpace.system.Live.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.outpace.client.link.Connection;
import dev.outpace.client.link.Inferences;
import dev.outpace.coding.numbers.Field;
import dev.outpace.deploy.Certificates;
import dev.outpace.deploy.Cluster;
import dev.outpace.deploy.FaultSpec.Kind;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.Role;
import dev.outpace.runtime.rpc.Channels;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.rpc.Tokens;
import dev.outpace.v1.CoordinatorStatus;
import dev.outpace.v1.CopyRequest;
import dev.outpace.v1.ReplicasGrpc;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The replicated catalogue, with real processes and disks. */
@Tag("slow")
class CoordinatorsIT {
  private static final String FIRST = "coordinator";
  private static final String SECOND = "coordinator-2";
  private static final String MODEL = "bd-ir.int";
  private static final Weights RELEASED = new Weights(Field.INT, 2000, 1, 1);

  /** Its file takes many messages. */
  private static final Weights REPLACEMENT = new Weights(Field.INT, 1500, 1000, 2);

  @TempDir Path temp;

  @Test
  void theReleasesFolderGetsASecondCoordinatorAndThenOutlivesTheFirstDisk() throws IOException {
    Path dir = temp.resolve("cluster");
    copy(Outpace.ROOT.resolve("system-tests/src/test/resources/stored/format-1"), dir);
    Certificates.ensure(Credentials.in(dir));
    try (Outpace.Running running = Outpace.cluster(dir, "--coordinators", 2);
        Cluster cluster = Cluster.at(Endpoint.of(dir));
        Connection first = Connection.open(Endpoint.of(dir).named(FIRST));
        Connection second = Connection.open(Endpoint.of(dir).named(SECOND))) {
      Live live = new Live(cluster);
      assertThat(running.status().get("coordinators")).hasSize(2);
      assertThat(cluster.log(SECOND, 100)).contains("with TLS");
      assertThat(second.list()).hasSize(11);
      assertExact(second, RELEASED);
      assertOnlyTheAdminTokenCopies(Endpoint.of(dir).named(SECOND));

      copy(dir.resolve(FIRST), temp.resolve("backup"));
      live.load(MODEL, REPLACEMENT, "bd-ir");
      assertExact(first, REPLACEMENT);
      assertExact(second, REPLACEMENT);
      second.drop("Real");
      assertThatThrownBy(() -> first.describe("Real")).hasMessageContaining("no model");

      live.fault(Kind.KILL, FIRST);
      assertThatThrownBy(() -> second.drop(MODEL))
          .hasMessageContainingAll("Nothing was changed", "coordinator is unreachable");
      assertThat(metrics(second.status().getMetricsUrl()))
          .contains(
              "outpace_coordinator_state{coordinator=\"coordinator\",state=\"unreachable\"} 1");
      assertExact(second, REPLACEMENT);

      // With the old disk back and the other coordinator dead, only the nodes know better.
      live.fault(Kind.KILL, SECOND);
      Files.move(dir.resolve(FIRST), temp.resolve("lost"));
      Files.move(temp.resolve("backup"), dir.resolve(FIRST));
      live.fault(Kind.HEAL, FIRST);
      awaitStates(first, "refilling", "unreachable");
      assertThatThrownBy(first::list).hasMessageContaining("must copy revision");
      live.fault(Kind.HEAL, SECOND);
      awaitStates(first, "ready", "ready");
      assertExact(first, REPLACEMENT);

      live.fault(Kind.WIPE, FIRST);
      awaitStates(first, "ready", "ready");
      assertThat(first.list()).hasSize(10);
      assertExact(first, REPLACEMENT);
      assertThat(cluster.log("edge-1", 1000).lines().filter(line -> line.contains("Received")))
          .as("only the replacement was ever fetched")
          .hasSize(1);
    }
  }

  @Test
  void flagsThatDoNotAddUpAreRefused() {
    Map.of(
            List.of("--id", "coordinator-2"), "is not among the 1",
            List.of("--id", "edge-1"), "is not a coordinator",
            List.of("--coordinators", "0"), "cannot have 0 coordinators",
            List.of("--peers", "127.0.0.1:1,127.0.0.1:1"), "an address twice",
            List.of("--coordinators", "3", "--peers", "127.0.0.1:1,127.0.0.1:2"), "lists 2")
        .forEach(
            (flags, cause) -> {
              ProcessBuilder command = Outpace.command("coordinator", "--dir", temp);
              command.command().addAll(flags);
              Outpace.Result result = Outpace.run(command, Map.of());
              assertThat(result.exitCode()).isEqualTo(2);
              assertThat(result.err()).contains(cause);
            });
    assertThat(temp).isEmptyDirectory();
  }

  private static void assertOnlyTheAdminTokenCopies(Endpoint coordinator) throws IOException {
    try (NettyLoop loop = new NettyLoop(1, Throwable::printStackTrace)) {
      ManagedChannel channel = Channels.open(coordinator, loop);
      for (Role role : Role.values()) {
        var stub =
            ReplicasGrpc.newBlockingStub(channel)
                .withInterceptors(Tokens.presenting(coordinator.credentials().token(role)));
        assertThatThrownBy(() -> stub.copy(CopyRequest.getDefaultInstance()).next())
            .hasMessageStartingWith(role == Role.ADMIN ? "NOT_FOUND" : "PERMISSION_DENIED");
      }
      channel.shutdownNow();
    }
  }

  private static void assertExact(Connection at, Weights w) {
    double[][] x = w.vectors(2);
    var job = new Inferences.Job(MODEL, x, i -> "x", AT_EDGE, PATIENCE, done -> {});
    assertThat(Inferences.await(new Inferences(at).run(job))).isDeepEqualTo(w.times(x));
  }

  private static void awaitStates(Connection at, String... states) {
    await()
        .atMost(PATIENCE)
        .ignoreExceptions()
        .untilAsserted(
            () ->
                assertThat(at.status().getCoordinatorsList())
                    .extracting(CoordinatorStatus::getState)
                    .containsExactly(states));
  }

  private static String metrics(String url) throws IOException {
    try (InputStream page = URI.create(url).toURL().openStream()) {
      return new String(page.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  private static void copy(Path from, Path to) {
    Outpace.run(Outpace.program("cp", "-r", from, to), Map.of()).ok();
  }
}
