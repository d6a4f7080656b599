package dev.outpace.client.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.client.files.input.Input;
import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AlistTest {
  private static final String PADDED = "3 2|2 2|1 2 0|2 1|1 0|1 2|0 0|1 2|2 0|";

  private static MatrixFile open(String lines) throws IOException {
    byte[] bytes = lines.replace('|', '\n').getBytes(StandardCharsets.UTF_8);
    Input input = Samples.input(bytes, ReadOptions.AUTO);
    return Formats.open(new Input("H.alist", input.bytes, input.options));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {PADDED, "3 2|2 2|1 2 0|2 1|1|2 1||1 2|2", "# H|3\t2 |2 2||1 2 0|2 1|1 1 2 1 2 2"})
  void listsMayBePaddedOrNot(String lines) throws IOException {
    for (MatrixFile file : List.of(open(lines), Samples.open(lines.replace('|', '\n')))) {
      assertThat(file.format()).isEqualTo("alist");
      assertThat(file.toRows()).isDeepEqualTo(Samples.matrix("1 1 0 / 0 1 0"));
    }
  }

  @Test
  void aTableOfTwoColumnsIsNoAlist() throws IOException {
    assertThat(Samples.open("2 2\n1 1\n1 1\n1 1\n1 0\n").rows()).isEqualTo(5);
  }

  @ParameterizedTest
  @CsvSource({
    "3 2|2 2|1 2 0|2 1|1 0|1 2|0 0|1 3|2 0, other ones for row 1",
    "3 2|2 2|1 2 0|2 1|1 0|1 1|0 0|1 2|2 0, lists a row twice",
    "3 2|2 2|1 2 0|2 1|1 0|1 3|0 0|1 2|2 0, a row from 0 to 2",
    "3 2|2 2|1 2 0|2 1|1 0|1 2|0 0, is truncated",
    PADDED + "1, only padding",
    "3 2 64|2 2, over GF(64)",
    "9000 9000|2 2, has only 13 bytes",
    "H, its numbers of columns and of rows"
  })
  void refusals(String lines, String cause) {
    assertThatThrownBy(() -> open(lines))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
