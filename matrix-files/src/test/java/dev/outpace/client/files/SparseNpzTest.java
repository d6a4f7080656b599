package dev.outpace.client.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class SparseNpzTest {
  @TempDir Path folder;

  /** The files were written by SciPy 1.10.1, with {@code scipy/generate.py} beside them. */
  @ParameterizedTest
  @CsvSource({
    "csr, 'csr, int64', 0 2 0 / 0 0 0 / -3 0 4 / 0 5 0",
    "csc, 'csc, float32', 0 1 0 / 0 0 0 / -1.5 0 2 / 0 2.5 0",
    "coo, 'coo, int8', 0 3 / 7 0",
    "coo-bool, 'coo, bool', 0 1 / 1 0",
    "empty, 'csr, float64', 0 0 0 / 0 0 0"
  })
  void readsWhatScipyWrites(String name, String format, String rows) throws IOException {
    MatrixFile file = open(written(name));
    assertThat(file.format()).isEqualTo("SciPy sparse, " + format);
    assertThat(file.toRows()).isDeepEqualTo(Samples.matrix(rows));
  }

  @Test
  void arraysLongerThanTheBufferStayInStep() throws IOException {
    int rows = 10_000;
    byte[] archive =
        archive(
            Map.of(
                "shape", longs(rows, 3),
                "indptr", longs(LongStream.rangeClosed(0, rows).toArray()),
                "indices", longs(LongStream.range(0, rows).map(row -> row % 3).toArray()),
                "data", longs(LongStream.rangeClosed(1, rows).toArray())));
    double[][] expected = new double[rows][3];
    for (int row = 0; row < rows; row++) {
      expected[row][row % 3] = row + 1;
    }
    assertThat(open(archive).toRows()).isDeepEqualTo(expected);
  }

  static Stream<Arguments> refusals() throws IOException {
    byte[] coo = Samples.npy("<U3", false, "", "coo".getBytes(StandardCharsets.UTF_16LE));
    return Stream.of(
        arguments(written("dia"), "'dia'; convert it with .tocsr()"),
        arguments(archive(Map.of("format", coo)), "lacks the array 'row'"),
        arguments(archive(Map.of("shape", longs(2))), "1-D sparse array"),
        arguments(archive(Map.of("shape", longs(2, 1L << 40))), "past the limit"),
        arguments(archive(Map.of("shape", longs(3, 2))), "'indptr' has 3 values, not 4"),
        arguments(archive(Map.of("indices", longs(0, 2))), "2 at index 1, where only 0 to 1 fit"),
        arguments(archive(Map.of("indptr", longs(0, 2, 1))), "1 at index 2"),
        arguments(archive(Map.of("indptr", longs(0, 1, 3))), "3 at index 2"),
        arguments(archive(Map.of("data", longs(1, 1L << 53))), "9007199254740992 at index 1"),
        arguments(
            archive(Map.of("indices", Samples.npy("<f4", false, "2,", new byte[8]))),
            "where integers belong"),
        arguments(
            archive(Map.of("data", Samples.npy("<c8", false, "2,", new byte[16]))), "complex"),
        arguments(
            archive(Map.of("data", Samples.npy("<f8", false, "2,", new byte[8]))),
            "the 2 values that it claims"));
  }

  @ParameterizedTest
  @MethodSource
  void refusals(byte[] archive, String cause) {
    assertThatThrownBy(() -> open(archive))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  /** A 2 x 2 CSR archive with some of its arrays replaced. */
  static byte[] archive(Map<String, byte[]> replaced) throws IOException {
    Map<String, byte[]> members = new HashMap<>();
    members.put("format.npy", Samples.npy("|S3", false, "", new byte[] {'c', 's', 'r'}));
    members.put("shape.npy", longs(2, 2));
    members.put("indptr.npy", longs(0, 1, 2));
    members.put("indices.npy", longs(1, 0));
    members.put("data.npy", longs(5, 6));
    replaced.forEach((name, content) -> members.put(name + ".npy", content));
    return Samples.zip(0, members);
  }

  private static byte[] longs(long... values) {
    ByteBuffer data = ByteBuffer.allocate(values.length * Long.BYTES);
    data.asLongBuffer().put(values);
    return Samples.npy(">i8", false, values.length + ",", data.array());
  }

  private static byte[] written(String name) throws IOException {
    try (InputStream in = SparseNpzTest.class.getResourceAsStream("/scipy/" + name + ".npz")) {
      return in.readAllBytes();
    }
  }

  private MatrixFile open(byte[] content) throws IOException {
    return MatrixFiles.open(Files.write(folder.resolve("G.npz"), content));
  }
}
