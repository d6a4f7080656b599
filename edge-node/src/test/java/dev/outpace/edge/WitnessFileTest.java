package dev.outpace.edge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.v1.RevisionId;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WitnessFileTest {
  private static final RevisionId STORED =
      RevisionId.newBuilder()
          .setNumber(7)
          .setChange(0x1122334455667788L)
          .setCluster(0x0a0b0c0d0e0f1011L)
          .setLastShared(7)
          .build();

  @TempDir Path folder;

  @Test
  void format2IsReadAsItAlwaysWas() throws IOException {
    try (InputStream fixture = getClass().getResourceAsStream("/stored/format-2/revision")) {
      Files.copy(fixture, folder.resolve("revision"));
    }
    try (WitnessFile file = new WitnessFile(folder)) {
      assertThat(file.latest())
          .isEqualTo(STORED.toBuilder().clearCluster().clearLastShared().build());
    }
  }

  @Test
  void format3IsWrittenAndReadAsItAlwaysWas() throws IOException {
    try (WitnessFile file = new WitnessFile(folder);
        InputStream fixture = getClass().getResourceAsStream("/stored/format-3/revision")) {
      CompletableFuture<Boolean> stored = new CompletableFuture<>();
      file.store(STORED, () -> stored.complete(true));
      stored.join();
      assertThat(folder.resolve("revision")).hasBinaryContent(fixture.readAllBytes());
    }
    try (WitnessFile restarted = new WitnessFile(folder)) {
      assertThat(restarted.latest()).isEqualTo(STORED);
    }
  }

  @Test
  void aDamagedFileCountsAsNone() throws IOException {
    Files.writeString(folder.resolve("revision"), "not a record");
    try (WitnessFile file = new WitnessFile(folder)) {
      assertThat(file.latest().getNumber()).isZero();
    }
  }
}
