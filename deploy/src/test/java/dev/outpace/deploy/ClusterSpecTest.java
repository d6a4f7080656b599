package dev.outpace.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.runtime.store.DamagedFileException;
import dev.outpace.runtime.store.NewerFormatException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The formats of cluster.settings. StorageIT opens the one that the first release stored. */
class ClusterSpecTest {
  @TempDir Path dir;

  @Test
  void onlyALinkNeedsFormat2() throws IOException {
    Path file = dir.resolve("cluster.settings");
    try (InputStream stored = getClass().getResourceAsStream("/stored/format-2/cluster.settings")) {
      Files.copy(stored, file);
    }
    String stored = Files.readString(file);
    ClusterSpec spec = ClusterSpec.recordedIn(dir).orElseThrow();
    assertThat(spec.link()).contains("20mbit:5ms");
    assertThat(spec.edges()).isEqualTo(3);

    spec.recordIn(dir);
    assertThat(file).hasContent(stored);
    spec.afterDown().recordIn(dir);
    assertThat(file).content().startsWith("format=1\n").doesNotContain("link");
    assertThat(ClusterSpec.recordedIn(dir).orElseThrow().differences(spec))
        .containsExactly("--link");

    Files.writeString(file, stored.replace("format=2", "format=3"));
    assertThatThrownBy(() -> ClusterSpec.recordedIn(dir)).isInstanceOf(NewerFormatException.class);
  }

  @Test
  void aSecondCoordinatorNeedsFormat2AndOutlastsDown() throws IOException {
    ClusterSpec.DEFAULT.withCoordinators(2).afterDown().recordIn(dir);
    ClusterSpec spec = ClusterSpec.recordedIn(dir).orElseThrow();
    assertThat(dir.resolve("cluster.settings")).content().startsWith("format=2\n");
    assertThat(spec.coordinators()).isEqualTo(2);
    assertThat(spec.differences(ClusterSpec.DEFAULT)).containsExactly("--coordinators");

    spec.withCoordinators(1).recordIn(dir);
    assertThat(dir.resolve("cluster.settings")).content().startsWith("format=1\n");
    assertThatThrownBy(() -> spec.withCoordinators(0)).hasMessageContaining("from 1 to 9");
  }

  @Test
  void aNewKeyLeavesOlderFilesSound() throws IOException {
    ClusterSpec written = ClusterSpec.DEFAULT.withEdges(3);
    written.recordIn(dir);
    List<String> later = Stream.concat(ClusterSpec.KEYS.stream(), Stream.of("new-flag")).toList();

    ClusterSpec read = ClusterSpec.recordedIn(dir, later).orElseThrow();

    assertThat(read.differences(written)).isEmpty();
    assertThat(read.get("new-flag")).isEmpty();
  }

  @Test
  void aFileThatIsCutShortOrGarbledIsStillDamaged() throws IOException {
    ClusterSpec.DEFAULT.recordIn(dir);
    Path file = dir.resolve("cluster.settings");
    String whole = Files.readString(file);
    for (String text :
        List.of(
            whole.substring(0, whole.indexOf("edges=")),
            whole.replace("edges=5", "edges=five"),
            whole.replace("delay=none", "delay=%"),
            whole.replace("format=1", "format="))) {
      Files.writeString(file, text);
      assertThatThrownBy(() -> ClusterSpec.recordedIn(dir))
          .isInstanceOf(DamagedFileException.class);
    }
  }
}
