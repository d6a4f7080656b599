package dev.outpace.system;

import static dev.outpace.system.Live.AT_EDGE;
import static dev.outpace.system.Live.AT_USER;
import static dev.outpace.system.Live.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.outpace.client.link.Inferences;
import dev.outpace.coding.numbers.Field;
import dev.outpace.deploy.Cluster;
import dev.outpace.deploy.ClusterSpec;
import dev.outpace.deploy.FaultSpec;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.store.NewerFormatException;
import dev.outpace.runtime.store.RecordReader;
import dev.outpace.v1.Manifest;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is on disk: a folder of each format, damage, and a disk that is full. */
class StorageIT {
  private static final Path FORMAT_1 =
      Outpace.ROOT.resolve("system-tests/src/test/resources/stored/format-1");
  private static final Path FORMAT_2 = FORMAT_1.resolveSibling("format-2");

  /** The fixture's models are named SCHEME.FIELD, and each holds the W below. */
  private static final List<String> SCHEMES =
      List.of("rateless-ir", "mds-ir", "mds-r", "bd-ir", "hedged");

  @TempDir Path dir;

  private static Weights stored(Field field) {
    return field == Field.GF2 ? new Weights(field, 2000, 9, 1) : new Weights(field, 2000, 1, 1);
  }

  @Test
  @Tag("slow")
  void theFirstReleasesFolderOpensWhole() throws IOException {
    copy(FORMAT_1);
    try (Outpace.Running running = Outpace.cluster(dir);
        Cluster cluster = Cluster.at(Endpoint.of(dir))) {
      Live live = new Live(cluster);
      assertThat(running.status().get("edges")).hasSize(3);
      for (String scheme : SCHEMES) {
        for (Field field : List.of(Field.GF2, Field.INT)) {
          live.assertExact(
              scheme + "." + field.label(), stored(field), 3, AT_USER, Live.silencing(AT_EDGE, 0));
        }
      }
      double[] real =
          Inferences.await(live.ask("Real", new double[][] {{2, -1}}, AT_EDGE, PATIENCE))[0];
      assertThat(real).containsExactly(new double[] {-0.25, 0, 2000.5}, Offset.offset(0.1));

      assertShardsAreRemadeAlike(cluster, FORMAT_1, 2 * SCHEMES.size() + 1);
    }
  }

  @Test
  @Tag("slow")
  void aFolderOfFormat2OpensWhole() throws IOException {
    copy(FORMAT_2);
    List<String> models =
        List.of(
            "listed.gf2",
            "dealt.int",
            "rateless-ir.gf2",
            "bd-ir.gf2",
            "replication.gf2",
            "mds-ir.gf2",
            "mds-r.int",
            "hedged.gf2");
    try (Outpace.Running running = Outpace.cluster(dir);
        Cluster cluster = Cluster.at(Endpoint.of(dir))) {
      Live live = new Live(cluster);
      assertThat(running.status().get("edges")).hasSize(3);
      for (String model : models) {
        Field field = Field.parse(model.substring(model.indexOf('.') + 1));
        live.assertExact(model, stored(field), 3, AT_USER, AT_EDGE);
      }
      assertShardsAreRemadeAlike(cluster, FORMAT_2, models.size());
    }
  }

  @Test
  @Tag("slow")
  void privateModelsOfFormat3OpenWholeAndStayPrivate() throws IOException {
    Path fixture = FORMAT_1.resolveSibling("format-3-private");
    copy(fixture);
    try (Outpace.Running running = Outpace.cluster(dir);
        Cluster cluster = Cluster.at(Endpoint.of(dir))) {
      Live live = new Live(cluster);
      assertThat(running.status().get("edges")).hasSize(3);
      assertThat(live.connection.list())
          .extracting(model -> model.getName() + " " + model.getPrivate())
          .containsExactly("bd-ir.gf2 1", "dealt.gf2 1", "replication.int 2");
      live.assertExact("bd-ir.gf2", stored(Field.GF2), 3, AT_USER, Live.silencing(AT_EDGE, 0));
      live.assertExact("dealt.gf2", stored(Field.GF2), 3, AT_USER, AT_EDGE);
      live.assertExact("replication.int", stored(Field.INT), 3, AT_USER, AT_EDGE);
      assertShardsAreRemadeAlike(cluster, fixture, 3);
    }
    // Release 0.2.0 reads models and shards as this does.
    assertThat(files(dir))
        .filteredOn(file -> file.toString().matches(".*\\.(model|shard)"))
        .hasSize(12)
        .allSatisfy(
            file -> {
              try (RecordReader earlier = new RecordReader(file, 2)) {
                assertThatThrownBy(() -> earlier.read(Manifest.parser()))
                    .isInstanceOf(NewerFormatException.class);
              }
            });
  }

  /** Shards that are made anew must fit those that other nodes still have from that release. */
  private void assertShardsAreRemadeAlike(Cluster cluster, Path fixture, int count)
      throws IOException {
    assertThat(cluster.log("edge-1", 100)).contains("from disk").doesNotContain("Received");
    Live live = new Live(cluster);
    live.fault(FaultSpec.Kind.KILL, "edge-2");
    List<Path> shards = files(fixture.resolve("edge-2"));
    for (Path shard : shards) {
      Files.delete(dir.resolve(fixture.relativize(shard)));
    }
    live.fault(FaultSpec.Kind.HEAL, "edge-2");
    cluster.requireRecovery(PATIENCE);
    assertThat(shards)
        .hasSize(count)
        .allSatisfy(
            shard ->
                assertThat(dir.resolve(fixture.relativize(shard))).hasSameBinaryContentAs(shard));
  }

  @Tag("slow")
  @Test
  void aDamagedModelCostsOnlyItselfAndALaterFormatIsLeftAlone() throws IOException {
    copy(FORMAT_1);
    Path model = dir.resolve("coordinator/models/bd-ir.gf2.model");
    byte[] bytes = Files.readAllBytes(model);

    byte[] later = ByteBuffer.wrap(bytes.clone()).putInt(8, 99).putInt(12, ~99).array();
    Files.write(model, later);
    assertThat(Outpace.run("coordinator", "--dir", dir).err()).contains("format version 99");
    assertThat(model).hasBinaryContent(later);

    bytes[bytes.length / 2] ^= 1;
    Files.write(model, bytes);
    try (Cluster cluster = Cluster.up(dir, ClusterSpec.DEFAULT.withEdges(3))) {
      try {
        Live live = new Live(cluster);
        assertThatThrownBy(() -> live.connection.describe("bd-ir.gf2"))
            .hasMessageContaining("bd-ir.gf2.model is damaged");
        live.assertExact("bd-ir.int", stored(Field.INT), 1, AT_EDGE);
        live.load("bd-ir.gf2", stored(Field.GF2), "bd-ir");
        live.assertExact("bd-ir.gf2", stored(Field.GF2), 1, AT_EDGE);
      } finally {
        cluster.down();
      }
    }
  }

  @Tag("slow")
  @Test
  void aFullDiskIsNamedAndTheOldModelStays() throws IOException {
    Needs.that(System.getProperty("user.name").equals("root"), "root, to mount a small disk");
    Map<Path, String> disks =
        Map.of(dir.resolve("coordinator"), "size=3m", dir.resolve("edge-1"), "size=512k");
    try {
      for (var disk : disks.entrySet()) {
        Path folder = Files.createDirectories(disk.getKey());
        Outpace.run(
                Outpace.program("mount", "-t", "tmpfs", "-o", disk.getValue(), "tmpfs", folder),
                Map.of())
            .ok();
      }
      fillBothDisks();
    } finally {
      disks.keySet().forEach(folder -> Outpace.run(Outpace.program("umount", folder), Map.of()));
    }
  }

  private void fillBothDisks() throws IOException {
    try (Cluster cluster = Cluster.up(dir, ClusterSpec.DEFAULT.withEdges(1))) {
      try {
        Live live = new Live(cluster);
        Weights small = new Weights(Field.INT, 10, 10, 1);
        live.load("m", small, "uncoded");
        assertThatThrownBy(() -> live.load("m", new Weights(Field.INT, 600, 600, 2), "uncoded"))
            .hasMessageContainingAll("edge-1", "disk is full");
        assertThatThrownBy(() -> live.load("m", new Weights(Field.INT, 1300, 1300, 2), "uncoded"))
            .hasMessageContainingAll("coordinator", "disk is full");
        live.assertExact("m", small, 1, AT_EDGE);
        await()
            .atMost(PATIENCE)
            .until(
                () -> files(dir).stream().noneMatch(file -> file.toString().endsWith(".partial")));
        restartAndRepairOnFullDisks(live);
        live.assertExact("m", small, 1, AT_EDGE);
      } finally {
        cluster.down();
      }
    }
  }

  private void restartAndRepairOnFullDisks(Live live) throws IOException {
    live.fault(FaultSpec.Kind.KILL, "edge-1", "coordinator");
    for (Path file : files(dir.resolve("edge-1"))) {
      Files.delete(file);
    }
    for (String role : List.of("edge-1", "coordinator")) {
      assertThatThrownBy(() -> Files.write(dir.resolve(role + "/ballast"), new byte[4 << 20]))
          .hasMessageContaining("No space");
    }
    live.fault(FaultSpec.Kind.HEAL, FaultSpec.ALL);
    await()
        .atMost(PATIENCE)
        .ignoreExceptions()
        .until(() -> live.edge(1).getDetail().contains("disk is full"));
    Files.delete(dir.resolve("edge-1/ballast"));
    live.cluster.requireRecovery(PATIENCE);
  }

  private void copy(Path fixture) throws IOException {
    for (Path file : files(fixture)) {
      Path copy = dir.resolve(fixture.relativize(file));
      Files.createDirectories(copy.getParent());
      Files.copy(file, copy);
    }
  }

  private static List<Path> files(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(Files::isRegularFile).toList();
    }
  }
}
