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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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

  /** These are all the lines that the first release wrote, so no reader may ask for more. */
  @ParameterizedTest
  @ValueSource(strings = {"", "from-a-later-release=1\n"})
  void settingsFilesNeedNoLineThatCameLaterAndPassOverUnknownOnes(String more) throws IOException {
    Credentials credentials = new Credentials(temp);
    String head = "format=1\n" + more;
    Files.writeString(temp.resolve("coordinator.address"), head + "address=127.0.0.1:7400\n");
    Files.writeString(credentials.tokenFile(Role.USER), head + "token=abc\n");
    Files.writeString(temp.resolve("hosts.owner"), head + "inode=0\npath=%2Fprod\n");

    assertThat(Address.recordedIn(temp)).contains(ADDRESS);
    assertThat(credentials.token(Role.USER)).isEqualTo("abc");
    assertThatThrownBy(() -> ClusterFolder.refuseCopy(temp))
        .hasMessageContaining("a copy of /prod");
  }
}
