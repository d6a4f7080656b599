package dev.outpace.client.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class MatrixMarketTest {
  /** Lines are separated by a bar. */
  private static MatrixFile open(String text) throws IOException {
    return Samples.open("%%MatrixMarket " + text.replace('|', '\n'));
  }

  static Stream<Arguments> readings() {
    return Stream.of(
        arguments("matrix array integer general|2 3|1|2|3|4|5|6", "1 3 5 / 2 4 6"),
        arguments("matrix array real symmetric|2 2|1|2.5|3", "1 2.5 / 2.5 3"),
        arguments("matrix array real skew-symmetric|2 2|7", "0 -7 / 7 0"),
        arguments("MATRIX Coordinate Pattern Symmetric|% c||2 2 1|1 2 % upper", "0 1 / 1 0"),
        arguments("matrix coordinate real general|2 2 3|2 1 1.5|1 2 1D2|2 1 1", "0 100 / 2.5 0"),
        arguments("matrix coordinate real general|1 2 0", "0 0"),
        arguments("matrix array real general|1 1|100000000000000000000", "1e20"),
        arguments("vector coordinate real general|3 1|2 5", "0 / 5 / 0"));
  }

  @ParameterizedTest
  @MethodSource
  void readings(String text, String rows) throws IOException {
    assertThat(open(text).toRows()).isDeepEqualTo(Samples.matrix(rows));
  }

  static Stream<Arguments> refusals() {
    return Stream.of(
        arguments("matrix array complex general|1 1|1 2", "complex"),
        arguments("matrix array pattern general|1 1", "'pattern' in its banner"),
        arguments("matrix array real general", "before the line with its size"),
        arguments("matrix array real general|2 2|1|2|3", "after 3 of 4"),
        arguments("matrix array real general|1 1|1|2", "goes on at line 4"),
        arguments("matrix array real skew-symmetric|2 2|0|5|0", "lists its diagonal"),
        arguments("matrix array real skew-symmetric|2 2|0|5|-5|0", "lists both triangles"),
        arguments("matrix array real symmetric|2 2|1|5|5|1", "lists both triangles"),
        arguments("matrix array real general|1 1|1+2i", "complex numbers"),
        arguments("matrix array real general|2 2|1 2|3 4", "'1 2' on line 3"),
        arguments("matrix array real general|1 1|1,5", "--decimal comma"),
        arguments("matrix array real general|90000 90000|1", "claims 8100000000 entries"),
        arguments("matrix array real symmetric|2 3", "declare it general"),
        arguments("matrix array integer general|1 1|1.5", "declare it real"),
        arguments("matrix array integer general|1 1|9007199254740993", "2^53"),
        arguments(
            "matrix coordinate integer general|1 1 2|1 1 9007199254740991|1 1 2", "add up to 2^53"),
        arguments("matrix coordinate real general|9000000 9000000 0", "past the limit"),
        arguments("matrix coordinate real general|2 2 -1", "without a sign"),
        arguments("matrix coordinate real general|2 2 1|0 1 5", "from 1"),
        arguments("matrix coordinate real symmetric|2 2 2|2 1 5|1 2 5", "both triangles"),
        arguments("matrix coordinate real skew-symmetric|2 2 1|1 1 5", "diagonal"));
  }

  @ParameterizedTest
  @MethodSource
  void refusals(String text, String cause) {
    assertThatThrownBy(() -> open(text).toRows())
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aSparseMatrixTooLargeForMemoryStillStreams() throws IOException {
    MatrixFile file = open("matrix coordinate real general|180000 180000 1|1 2 5");
    assertThatThrownBy(file::toRows)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("MB in memory");
    List<Double> seen = new ArrayList<>();
    file.read((row, values) -> seen.add(values[1]) && row < 1);
    assertThat(seen).containsExactly(5.0, 0.0);
  }
}
