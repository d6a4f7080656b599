package dev.outpace.runtime.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.v1.ModelSpec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoredFilesTest {
  @TempDir Path folder;
  private Path file;
  private byte[] whole;

  @BeforeEach
  void write() throws IOException {
    file = folder.resolve("a.model");
    try (PendingFile pending = new PendingFile(file)) {
      RecordWriter writer = new RecordWriter(pending.out(), RecordWriter.FORMAT);
      writer.write(ModelSpec.newBuilder().setName("first").build());
      writer.write(ModelSpec.newBuilder().setName("second").build());
      pending.commit();
    }
    whole = Files.readAllBytes(file);
  }

  @Test
  void everyFlippedBitAndEveryCutIsNoticed() throws IOException {
    assertThat(read(whole)).containsExactly("first", "second");
    for (int bit = 0; bit < 8 * whole.length; bit++) {
      byte[] flipped = whole.clone();
      flipped[bit / 8] ^= (byte) (1 << (bit % 8));
      byte[] cut = Arrays.copyOf(whole, bit / 8);
      assertThatThrownBy(() -> read(flipped)).isInstanceOf(DamagedFileException.class);
      assertThatThrownBy(() -> read(cut)).isInstanceOf(DamagedFileException.class);
    }
  }

  @Test
  void aLaterFormatIsNotTakenForDamage() throws IOException {
    ByteBuffer.wrap(whole).putInt(8, 99).putInt(12, ~99);
    assertThatThrownBy(() -> read(whole)).isInstanceOf(NewerFormatException.class);
    Files.writeString(file, "format=99\n");
    assertThatThrownBy(() -> Settings.read(file)).isInstanceOf(NewerFormatException.class);
  }

  @Test
  void aWriteThatIsNotCommittedLeavesTheOldFileAlone() throws IOException {
    try (PendingFile pending = new PendingFile(file)) {
      pending.out().write(1);
      pending.sync();
    }
    assertThat(file).hasBinaryContent(whole);
    assertThat(folder.toFile().list()).containsExactly("a.model");
  }

  private List<String> read(byte[] bytes) throws IOException {
    try (RecordReader reader = new RecordReader(Files.write(file, bytes))) {
      return List.of(
          reader.read(ModelSpec.parser()).getName(), reader.read(ModelSpec.parser()).getName());
    }
  }
}
