package dev.outpace.coordinator.storage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The parts of format 2 that only a larger model has. Never regenerate the file. */
class StoredFormatTest {
  @Test
  void aModelWithShortEntriesAndItsScalingLastOpens(@TempDir Path dir) throws IOException {
    ModelFiles files = new ModelFiles(dir);
    try (InputStream fixture = getClass().getResourceAsStream("/stored/format-2/short.model")) {
      Files.copy(Objects.requireNonNull(fixture), files.file("short"));
    }
    Matrix w = new PrimeMatrix(128, 128);
    for (int entry = 0; entry < 128 * 128; entry++) {
      w.set(entry / 128, entry % 128, PrimeMatrix.residue(4 * entry - 32_768));
    }

    try (StoredModel stored = files.open(files.file("short"))) {
      assertThat(stored.rows(0, 128)).isEqualTo(w);
      assertThat(stored.manifest().getScaling().getMaxRowSum()).isEqualTo(4_161_792);
      assertThat(stored.prepare(LoadProgress.NONE).design().scheme()).isEqualTo("uncoded");
    }
  }
}
