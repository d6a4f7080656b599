package dev.outpace.system;

import static dev.outpace.system.Live.AT_EDGE;
import static dev.outpace.system.Live.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.scheme.Design;
import dev.outpace.deploy.Cluster;
import dev.outpace.deploy.FaultSpec;
import dev.outpace.runtime.Endpoint;
import dev.outpace.v1.ModelSummary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A W that is larger than the coordinator's heap, on nodes with no more than the promised heap. */
@Tag("slow")
class LargeModelIT {
  /** 96 MiB. */
  private static final Weights W = new Weights(Field.INT, 12_288, 2048, 1);

  /** A node may hold two shards, each of at most 60% of W: 1.25 x 116 MiB + 64 MiB. */
  private static final Map<String, String> HEAPS =
      Map.of("OUTPACE_COORDINATOR_JAVA_OPTS", "-Xmx80m", "OUTPACE_EDGE_JAVA_OPTS", "-Xmx209m");

  private static final List<String> SCHEMES = List.of("bd-ir", "accumulate-ir");

  @TempDir Path dir;
  @TempDir Path wiped;

  @Test
  void isLoadedServedAndRepairedAfterARestart() throws IOException {
    Outpace.run(Outpace.command("cluster", "up", "--edges", 3, "--dir", dir), HEAPS).ok();
    try (Outpace.Running running = new Outpace.Running(dir);
        Cluster cluster = Cluster.at(Endpoint.of(running.dir()))) {
      Live live = new Live(cluster);
      for (String scheme : SCHEMES) {
        Design design = live.plan(W, scheme);
        List<Double> shares = new ArrayList<>();
        live.connection.load(scheme, W, W.field(), design, shares::add);
        assertThat(shares).isSorted().endsWith(1.0).containsOnlyOnce(1.0);
        live.assertExact(scheme, W, 2, AT_EDGE);
      }
      Path checks = dir.resolve("coordinator/models/bd-ir.checks");
      byte[] secret = Files.readAllBytes(checks);

      live.fault(FaultSpec.Kind.KILL, "edge-2", "coordinator");
      List<Path> shards = shards(dir.resolve("edge-2"));
      for (Path shard : shards) {
        Files.move(shard, wiped.resolve(shard.getFileName()));
      }
      Outpace.run(Outpace.command("fault", "heal", "all", "--dir", dir), HEAPS).ok();
      cluster.requireRecovery(PATIENCE);

      assertThat(checks).hasBinaryContent(secret);
      assertThat(shards).hasSize(2);
      for (Path shard : shards) {
        assertThat(Files.mismatch(shard, wiped.resolve(shard.getFileName()))).isEqualTo(-1);
      }
      for (String scheme : SCHEMES) {
        live.assertExact(scheme, W, 2, Live.silencing(AT_EDGE, 0));
      }
    }
  }

  /** The tables of this LT code are larger than the coordinator's whole heap. */
  @Test
  void aTallModelLoadsUnderBothRatelessSchemes() throws IOException {
    Weights tall = new Weights(Field.INT, 262_144, 8, 2);
    Outpace.run(
            Outpace.command("cluster", "up", "--edges", 4, "--dir", dir),
            Map.of("OUTPACE_COORDINATOR_JAVA_OPTS", "-Xmx96m"))
        .ok();
    try (Outpace.Running running = new Outpace.Running(dir);
        Cluster cluster = Cluster.at(Endpoint.of(running.dir()))) {
      Live live = new Live(cluster);
      assertThat(live.load("lt", tall, "rateless-ir").design().code().tableBytes())
          .isGreaterThan(96L << 20);
      live.load("accumulate", tall, "accumulate-ir");

      assertThat(live.connection.list())
          .extracting(ModelSummary::getCode)
          .containsExactly("repeat-accumulate", "lt");
      for (String name : List.of("lt", "accumulate")) {
        live.assertExact(name, tall, 1, AT_EDGE);
      }
    }
  }

  private static List<Path> shards(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(".shard")).toList();
    }
  }
}
