package dev.outpace.client.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class WordVectorsTest {
  private static final ReadOptions AUTO = ReadOptions.AUTO;
  private static final List<String> WORDS =
      List.of(
          "the",
          ",",
          "\"",
          "#",
          "%",
          "1/2",
          "nan",
          "of",
          "\u00a0",
          "at name@example.com",
          "##ing",
          "//");

  /** Row i is i + 0.5 throughout. */
  static String vectors(List<String> words, int dimension) {
    return IntStream.range(0, words.size())
        .mapToObj(i -> words.get(i) + (" " + i + ".5").repeat(dimension) + " \n")
        .collect(Collectors.joining());
  }

  @ParameterizedTest
  @CsvSource({"word2vec, 2", "word2vec, 300", "GloVe, 25"})
  void anyTextIsAWord(String format, int dimension) throws IOException {
    String shape = format.equals("GloVe") ? "" : WORDS.size() + " " + dimension + "\n";
    MatrixFile file = Samples.open(shape + vectors(WORDS, dimension));
    assertThat(file.format()).startsWith(format);
    assertThat(file.rowNames()).isEqualTo(WORDS);
    double[][] rows = file.toRows();
    assertThat(rows).hasDimensions(WORDS.size(), dimension);
    IntStream.range(0, rows.length).forEach(i -> assertThat(rows[i]).containsOnly(i + 0.5));
  }

  @Test
  void theHeadOfAFileIsReadOnceItsShapeIsSkipped() throws IOException {
    String head = "1000 2\n# 1 2\nb 3 4\n";
    assertThatThrownBy(() -> Samples.open(head))
        .hasMessageContainingAll("has 2 vectors, but line 1 claims 1000", "--skip-lines 1");
    assertThat(Samples.open(head, AUTO.withSkipLines(1)).rowNames()).containsExactly("#", "b");
  }

  @ParameterizedTest
  @ValueSource(strings = {"3 2\n1 2 3\n4 5 6\n", "2 2\n1 2 3\n1 5 6\n", "2 2\n0.5 2 3\n4 5 6\n"})
  void numbersAreNoIdsUnlessTheShapeFitsAndEachIsWholeAndNew(String text) throws IOException {
    assertThatThrownBy(() -> Samples.open(text, AUTO.withSkipLines(1)))
        .hasMessageContaining("--row-names yes, or --skip-lines 1 --row-names no");
    assertThat(Samples.open(text, AUTO.withSkipLines(1).withRowNames(false)).cols()).isEqualTo(3);
    assertThat(Samples.open(text, AUTO.withSkipLines(1).withRowNames(true)).cols()).isEqualTo(2);
  }

  @Test
  void aTableThatStartsWithItsOwnSizeStaysATable() throws IOException {
    assertThat(Samples.open("2 1\n5 7\n6 3\n").toRows()).hasDimensions(3, 2);
  }

  static Stream<Arguments> refusals() {
    return Stream.of(
        arguments("2 2\na 1 2\nb 3 4 5\n", "line 3, where a word and 2 plain numbers belong"),
        arguments("2 2\na 1 2\nb 3\n", "line 3, where a word and 2 plain numbers belong"),
        arguments("2 2\na 1 2\nb 3 inf\n", "'inf' at line 3"),
        arguments("2 2\na \0\0\u0001?\0\0\0@\n", "word2vec's binary format"));
  }

  @ParameterizedTest
  @MethodSource
  void refusals(String text, String cause) {
    assertThatThrownBy(() -> Samples.open(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
