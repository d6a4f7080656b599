package dev.outpace.client.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.client.MatrixSource;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WritingTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"y.npy", "y.mtx", "y.csv", "Y.TSV"})
  void whatIsWrittenReadsBackTheSame(String name) throws IOException {
    Map<ValueType, String> samples =
        Map.of(
            ValueType.BIT, "1 0 / 1 1 / 0 1",
            ValueType.INT64, "-9007199254740991 0 / 7 8 / 1 -1",
            ValueType.FLOAT64,
                "0.1 4.9e-324 / -1.7976931348623157e308 1e22 / 0.3333333333333333 2");
    for (var sample : samples.entrySet()) {
      double[][] columns = Samples.matrix(sample.getValue());
      MatrixFiles.write(
          folder.resolve(name), MatrixFiles.ofColumns(columns), sample.getKey(), false);
      assertThat(MatrixFiles.open(folder.resolve(name)).toColumns()).isDeepEqualTo(columns);
    }
  }

  @Test
  void aVectorIsOneDimensionalAndAligned() throws IOException {
    Path path = folder.resolve("y.npy");
    MatrixFiles.write(path, column("1 0 1"), ValueType.BIT, true);
    assertThat(Files.readString(path, StandardCharsets.ISO_8859_1))
        .contains("{'descr': '|u1', 'fortran_order': False, 'shape': (3,), }")
        .endsWith(" \n\1\0\1")
        .hasSize(128 + 3);
  }

  @Test
  void aFailureLeavesTheOldFileAndNothingElse() throws IOException {
    Path path = Files.writeString(folder.resolve("y.csv"), "old");
    assertThatThrownBy(() -> MatrixFiles.write(path, column("1 2.5"), ValueType.INT64, false))
        .hasMessageContaining("2.5");
    assertThat(path).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("y.csv");
  }

  @Test
  void linksAndRightsAreAsForAnyOtherFile() throws IOException {
    Path plain = Files.createFile(folder.resolve("plain"));
    Path path = folder.resolve("y.csv");
    MatrixFiles.write(path, column("1"), ValueType.BIT, false);
    assertThat(Files.getPosixFilePermissions(path)).isEqualTo(Files.getPosixFilePermissions(plain));
    Path link = Files.createSymbolicLink(folder.resolve("link.csv"), path);
    MatrixFiles.write(link, column("0"), ValueType.BIT, false);
    assertThat(link).isSymbolicLink();
    assertThat(path).hasContent("0");
  }

  @Test
  void badPathsAreRefusedBeforeAnyWork() throws IOException {
    Path taken = Files.createDirectory(folder.resolve("y.npy"));
    assertThatThrownBy(() -> MatrixFiles.checkWritable(taken)).hasMessageContaining("is a folder");
    assertThatThrownBy(() -> MatrixFiles.checkWritable(folder.resolve("y.xlsx")))
        .hasMessageContaining(".npy, .mtx");
    assertThatThrownBy(() -> MatrixFiles.checkWritable(folder.resolve("no/y.csv")))
        .hasMessageContaining("no folder");
  }

  private static MatrixSource column(String values) {
    return MatrixFiles.ofColumns(Samples.matrix(values));
  }
}
