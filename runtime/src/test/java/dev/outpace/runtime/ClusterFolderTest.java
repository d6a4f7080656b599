package dev.outpace.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.BadInputException;
import dev.outpace.runtime.store.FolderLock;
import dev.outpace.runtime.store.PendingFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClusterFolderTest {
  private static final Address ADDRESS = new Address("127.0.0.1", 7400);

  @TempDir Path temp;

  @Test
  void anAddressCountsOnlyWhileItsOwnCoordinatorServes() throws IOException {
    Path dir = temp.resolve("prod");
    ADDRESS.recordIn(dir);
    try (FolderLock lock = new FolderLock(dir.resolve("coordinator"))) {
      assertThat(ClusterFolder.coordinatorOf(dir, "coordinator")).as("while it starts").isEmpty();
      lock.announce();
      assertThat(ClusterFolder.coordinatorOf(dir, "coordinator")).contains(ADDRESS);
      assertThat(ClusterFolder.coordinatorOf(copy(dir), "coordinator")).isEmpty();
    }
    assertThat(ClusterFolder.coordinatorOf(dir, "coordinator")).isEmpty();
  }

  @Test
  void theFolderOfAClusterOnOtherHostsMayBeMovedButNotCopied() throws IOException {
    Path dir = temp.resolve("prod");
    new FolderLock(dir.resolve("coordinator")).close();
    ADDRESS.recordIn(dir);
    ClusterFolder.claimHosts(dir);
    Path copy = copy(dir);

    assertThat(ClusterFolder.coordinatorOf(Files.move(dir, temp.resolve("moved")), "coordinator"))
        .contains(ADDRESS);
    assertThatThrownBy(() -> ClusterFolder.coordinatorOf(copy, "coordinator"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("is a copy of " + temp.toRealPath().resolve("prod"));
    assertThat(ClusterFolder.coordinatorOf(Files.move(copy, dir), "coordinator"))
        .as("a backup in the original's place")
        .contains(ADDRESS);
  }

  @Test
  void nothingIsStoredWhereAFolderUsedToBe() throws IOException {
    Path folder = temp.resolve("a/edge-1");
    FolderLock lock = new FolderLock(folder);
    try (lock) {
      BooleanSupplier stillThere = FolderLock.stillThere(folder);
      assertThat(stillThere.getAsBoolean()).isTrue();
      Files.move(temp.resolve("a"), temp.resolve("b"));
      assertThat(stillThere.getAsBoolean()).isFalse();
      assertThatThrownBy(() -> new PendingFile(folder.resolve("shard")))
          .isInstanceOf(NoSuchFileException.class);

      Files.move(copy(temp.resolve("b")), temp.resolve("a"));
      assertThat(stillThere.getAsBoolean()).as("with a copy in its place").isFalse();
    }
  }

  private Path copy(Path dir) throws IOException {
    Path copy = temp.resolve("copy");
    try (Stream<Path> files = Files.walk(dir)) {
      for (Path file : files.toList()) {
        Files.copy(file, copy.resolve(dir.relativize(file).toString()));
      }
    }
    return copy;
  }
}
