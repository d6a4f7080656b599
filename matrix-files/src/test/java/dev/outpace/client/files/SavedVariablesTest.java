package dev.outpace.client.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.outpace.coding.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that Octave saved, as text and in MATLAB's formats, against the values that it printed. */
class SavedVariablesTest {
  private static MatrixFile open(String file, String variable) throws IOException {
    return MatrixFiles.open(
        Samples.resource("octave/" + file), ReadOptions.AUTO.withTensor(variable));
  }

  @ParameterizedTest
  @ValueSource(strings = {"text.mat", "v4.mat", "v6.mat", "v7.mat"})
  void everyRealTypeReadsAsOctaveHoldsIt(String file) throws IOException {
    List<String> lines = Files.readAllLines(Samples.resource("octave/expected.txt"));
    assertThat(lines).hasSizeGreaterThan(30);
    for (String line : lines) {
      String[] words = line.split(" ", -1);
      if (file.equals("v4.mat") && !words[0].matches("dense|column|scalar|sparse_matrix")) {
        continue;
      }
      MatrixFile matrix = open(file, words[0]);
      assertThat(matrix.rows() + " " + matrix.cols()).as(line).isEqualTo(words[1] + " " + words[2]);
      assertThat(Stream.of(matrix.toRows()).flatMapToDouble(Arrays::stream).toArray())
          .as(line)
          .containsExactly(Stream.of(words).skip(3).mapToDouble(Double::parseDouble).toArray());
      assertThat(matrix.oneDimensional()).isEqualTo(matrix.cols() == 1);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "complex_scalar, complex numbers",
    "complex_matrix, complex numbers",
    "complex_sparse, complex numbers",
    "cells, is a cell array",
    "records, is a struct array",
    "cube, 3-D array (2 x 2 x 2)",
    "empty, empty array",
    "text, is text",
    "lines, is text",
    "q, has no variable 'q'",
    "problem, only 'problem."
  })
  void otherTypesAreRefusedForWhatTheyAre(String variable, String cause) {
    for (String file : List.of("text.mat", "v6.mat", "v7.mat")) {
      assertThatThrownBy(() -> open(file, variable), file)
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining(cause);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"v4.mat", "v6.mat", "v7.mat"})
  void aFileThatIsCutShortIsRefused(String file) throws IOException {
    byte[] whole = Files.readAllBytes(Samples.resource("octave/" + file));
    assertThatThrownBy(() -> Samples.open(Arrays.copyOf(whole, whole.length - 9)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("truncated or damaged MATLAB file");
  }

  /** A MAT-file of one array, from the array's elements in little-endian hexadecimal. */
  static byte[] mat5(String elements) {
    byte[] array = Samples.hex(elements);
    return ByteBuffer.allocate(136 + array.length)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put("%-124s\0\1IM".formatted("MATLAB 5.0 MAT-file").getBytes(StandardCharsets.US_ASCII))
        .putInt(14)
        .putInt(array.length)
        .put(array)
        .array();
  }

  /** The same file as version 7 has it. */
  static byte[] compressed(byte[] mat5) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(packed)) {
      out.write(mat5, 128, mat5.length - 128);
    }
    return ByteBuffer.allocate(136 + packed.size())
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(mat5, 0, 128)
        .putInt(15)
        .putInt(packed.size())
        .put(packed.toByteArray())
        .array();
  }

  /** As MATLAB saves sparse(logical([0 1; 1 0])): its two bytes of values are tagged as doubles. */
  static byte[] sparseLogical() {
    return sparseLogical("09000200 01010000");
  }

  /** The same positions, with this element for their values. */
  static byte[] sparseLogical(String values) {
    return mat5(
        "06000000 08000000 05020000 02000000  05000000 08000000 02000000 02000000"
            + "01000100 48000000  05000000 08000000 01000000 00000000"
            + "05000000 0c000000 00000000 01000000 02000000 00000000"
            + values);
  }

  @Test
  void matlabsSparseLogicalIsReadAndItsChecksumVerified() throws IOException {
    byte[] packed = compressed(sparseLogical());
    assertThat(Samples.open(packed).toRows()).isDeepEqualTo(Samples.matrix("0 1 / 1 0"));
    packed[packed.length - 1] ^= 1;
    assertThatThrownBy(() -> Samples.open(packed)).hasMessageContaining("damaged MATLAB file");
  }

  /** Octave's text, with | for a line break. */
  static String octave(String type, String rest) {
    return ("# name: a|# type: " + type + "|" + rest + "|").replace('|', '\n');
  }

  static Stream<Arguments> formsOfOtherVersions() {
    return Stream.of(
        arguments(octave("range", "# base, limit, increment|1 3 1"), "1 2 3"),
        arguments(octave("range", "# base, limit, increment|7 2 0"), "7 7"),
        arguments(octave("global matrix", "# rows: 1|# columns: 2| 1 2"), "1 2"),
        arguments(octave("bool matrix", "# ndims: 2| 2 2|1|1|0|1"), "1 0 / 1 1"),
        arguments(
            octave("permutation matrix", "# size: 3|# orient: r|2|3|1"), "0 1 0 / 0 0 1 / 1 0 0"),
        arguments(octave("scalar", "4|# name: s|# type: string|# elements: 1|# length: 2|hi"), "4"),
        arguments(octave("scalar", "4").replace('#', '%').replace("\n", "\r\n"), "4"));
  }

  @ParameterizedTest
  @MethodSource
  void formsOfOtherVersions(String text, String rows) throws IOException {
    assertThat(Samples.open(text).toRows()).isDeepEqualTo(Samples.matrix(rows));
  }

  static Stream<Arguments> refusals() {
    return Stream.of(
        arguments(octave("matrix", "# rows: 2|# columns: 2|1 2"), "is truncated"),
        arguments(octave("matrix", "# rows: 1|# columns: 2|1 2|3 4"), "goes on at line 6"),
        arguments(octave("matrix", "# rows: 1|1 2"), "no valid '# columns:'"),
        arguments(octave("matrix", "# rows: 1|# columns: 2|1 NA"), "'NA' at line 5"),
        arguments(octave("int64 scalar", "9007199254740993"), "exact only below 2^53"),
        arguments(
            octave("sparse matrix", "# nnz: 1|# rows: 1|# columns: 1|2 1 5"), "a row from 1 to 1"),
        arguments(octave("permutation matrix", "# size: 2|# orient: c|1|1"), "repeats a position"),
        arguments(octave("double_range", "0 1e30 1"), "past the limit"),
        arguments(octave("cell", "# rows: 1|# columns: 2"), "ends inside the variable 'a'"),
        arguments(octave("lazy_index", "").repeat(5000), "too deeply"),
        arguments("# Created by Octave\n" + octave("galois", "# m: 3"), "is of the type 'galois'"),
        arguments(
            "MATLAB 7.3 MAT-file", "version 7.3, which is not read; save it with the option -v7"),
        arguments("MATLAB 7.0 MAT-file, HDF5 schema", "save it with the option -v7"),
        arguments("Octave-1-L\0", "Octave's binary format"));
  }

  @ParameterizedTest
  @MethodSource
  void refusals(String text, String cause) {
    assertThatThrownBy(() -> Samples.open(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
