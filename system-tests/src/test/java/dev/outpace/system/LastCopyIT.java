package dev.outpace.system;

import static dev.outpace.system.Live.AT_EDGE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.outpace.client.link.Connection;
import dev.outpace.client.link.Inferences;
import dev.outpace.coding.numbers.Field;
import dev.outpace.deploy.Cluster;
import dev.outpace.runtime.Endpoint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An unlucky operator's disks and backups, with real processes. No model may be lost. */
@Tag("slow")
class LastCopyIT {
  private static final Weights OLD = new Weights(Field.INT, 60, 20, 1);
  private static final Weights NEW = new Weights(Field.INT, 60, 20, 2);

  @TempDir Path temp;
  private Outpace.Running cluster;
  private Path first;
  private Path backup;

  @BeforeEach
  void nameTheFolders() {
    cluster = new Outpace.Running(temp.resolve("cluster"));
    first = cluster.dir().resolve("coordinator");
    backup = temp.resolve("backup");
  }

  @AfterEach
  void down() {
    cluster.close();
  }

  @Test
  void aDamagedFileAndThenAnOldDiskOutliveATimeAlone() throws IOException {
    up(2).ok();
    load("w", OLD);
    down();
    Path file = first.resolve("models/w.model");
    byte[] sound = Files.readAllBytes(file);
    byte[] flipped = sound.clone();
    flipped[flipped.length / 2] ^= 1;
    Files.write(file, flipped);
    up(1).ok();
    assertThatThrownBy(() -> assertServes("w", OLD))
        .hasMessageContainingAll("w.model is damaged", "with its other coordinators");
    down();
    up(2).ok();
    assertServes("w", OLD);
    assertThat(file).hasBinaryContent(sound);

    shell("cp", "-r", first, backup);
    load("w", NEW);
    down();
    restoreTheBackup();
    Outpace.Result refused = up(1);
    assertThat(refused.exitCode()).isNotZero();
    assertThat(refused.err()).contains("as many --coordinators", "remove the file 'catalog'");
    up(2).ok();
    assertServes("w", NEW);
    down();

    // The other remedy, after which the second coordinator turns up all the same.
    restoreTheBackup();
    Files.delete(first.resolve("catalog"));
    up(1).ok();
    assertServes("w", OLD);
    load("v", OLD);
    down();
    up(2).ok();
    assertServes("w", OLD);
    assertTheNewVersionIsSetAsideAndComesBack();
  }

  private void assertTheNewVersionIsSetAsideAndComesBack() throws IOException {
    JsonNode aside = cluster.status().at("/coordinators/1/set_aside");
    assertThat(aside.findValuesAsText("model")).containsExactly("w");
    String id = aside.at("/0/id").asText();
    assertThat(cluster.run("cluster", "status").out()).contains("outpace model restore " + id);
    assertThat(cluster.run("model", "restore", id).err()).contains("already", "--as");
    cluster.run("model", "restore", id, "--as", "later").ok();
    assertServes("later", NEW);
    assertThat(cluster.dir().resolve("coordinator-2/set-aside")).isEmptyDirectory();
    assertThat(cluster.run("model", "discard", id).exitCode()).isEqualTo(2);
  }

  @Test
  void aProductOutlastsARestartAndADropFreesFullDisks() throws IOException {
    Needs.that(System.getProperty("user.name").equals("root"), "root, to mount a small disk");
    List<Path> disks = List.of(first, first.resolveSibling("coordinator-2"));
    try {
      for (Path disk : disks) {
        shell("mount", "-t", "tmpfs", "-o", "size=2m", "tmpfs", Files.createDirectories(disk));
      }
      up(2).ok();
      load("w", OLD);
      load("large", new Weights(Field.INT, 600, 500, 3));
      assertAProductOutlastsARestart();
      for (Path disk : disks) {
        assertThatThrownBy(() -> Files.write(disk.resolve("ballast"), new byte[4 << 20]))
            .hasMessageContaining("No space");
      }
      cluster.run("model", "drop", "large").ok();
      load("w", new Weights(Field.INT, 400, 400, 4));
    } finally {
      down();
      disks.forEach(disk -> Outpace.run(Outpace.program("umount", disk), Map.of()));
    }
  }

  /** The client knows the model, so its query is what reaches the coordinators as they start. */
  private void assertAProductOutlastsARestart() {
    double[][] x = OLD.vectors(1);
    var job = new Inferences.Job("w", x, i -> "x", AT_EDGE, Duration.ofMinutes(2), done -> {});
    try (Connection connection = Connection.open(Endpoint.of(cluster.dir()))) {
      Inferences inferences = new Inferences(connection);
      inferences.remember(connection.describe("w"));
      down();
      var y = inferences.run(job);
      up(2).ok();
      assertThat(Inferences.await(y)).isDeepEqualTo(OLD.times(x));
    }
  }

  @Test
  void aBackupFromBeforeAShrinkNamesTheResizeThatServesIt() throws IOException {
    up(1).ok();
    load("w", OLD);
    shell("cp", "-r", first, backup);
    cluster.run("cluster", "resize", "--edges", 1).ok();
    down();
    restoreTheBackup();
    cluster.run("cluster", "up").ok();
    assertThatThrownBy(() -> assertServes("w", OLD))
        .hasMessageContaining("'outpace cluster resize --edges 1'");
    cluster.run("cluster", "resize", "--edges", 1).ok();
    assertServes("w", OLD);
  }

  private Outpace.Result up(int coordinators) {
    return cluster.run("cluster", "up", "--edges", 2, "--coordinators", coordinators);
  }

  private void load(String name, Weights w) throws IOException {
    try (Cluster running = Cluster.at(Endpoint.of(cluster.dir()))) {
      new Live(running).load(name, w, "uncoded");
    }
  }

  private void assertServes(String name, Weights w) throws IOException {
    try (Cluster running = Cluster.at(Endpoint.of(cluster.dir()))) {
      new Live(running).assertExact(name, w, 2, AT_EDGE);
    }
  }

  private void restoreTheBackup() {
    shell("rm", "-r", first);
    shell("cp", "-r", backup, first);
  }

  private static void shell(Object... words) {
    Outpace.run(Outpace.program(words), Map.of()).ok();
  }
}
