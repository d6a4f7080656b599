package dev.outpace.client.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Small files that invite a wrong reading. EXPECTED.json beside them has the right one. */
class MisreadTest {
  /** The cause that each refusal must name. */
  private static final Map<String, String> CAUSES =
      Map.of(
          "octave-two-variables.mat", "2 variables ('W', 'x'); choose one with --tensor",
          "id-colon.csv", "'710:-1.25' in column 1, which holds a name and a value",
          "emb-in-cell.csv", "the brackets of a printed array or list",
          "skewdiag.mtx", "a skew-symmetric array that lists its diagonal");

  static Stream<Arguments> cases() throws IOException {
    JsonNode all = new ObjectMapper().readTree(Samples.resource("misread/EXPECTED.json").toFile());
    return all.properties().stream().map(entry -> arguments(entry.getKey(), entry.getValue()));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void eachGivesItsValuesOrItsRefusal(String name, JsonNode expected) throws IOException {
    ReadOptions options = name.startsWith("trace") ? ReadOptions.AUTO.asTrace() : ReadOptions.AUTO;
    if (CAUSES.containsKey(name)) {
      assertThat(expected.has("refuse") || expected.has("or_refuse")).isTrue();
      assertThatThrownBy(() -> open(name, options))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining(CAUSES.get(name));
    } else {
      assertThat(open(name, options).toRows())
          .isDeepEqualTo(new ObjectMapper().treeToValue(expected.get("values"), double[][].class));
    }
  }

  @Test
  void theShapeOfNodeVectorsCountsEvenIfItsLineIsSkipped() throws IOException {
    MatrixFile skipped = open("node2vec.emb", ReadOptions.AUTO.withSkipLines(1));
    assertThat(skipped.toRows()).isDeepEqualTo(open("node2vec.emb", ReadOptions.AUTO).toRows());
    assertThat(skipped.rowNames()).containsExactly("34", "1", "33", "3", "2");
  }

  @Test
  void aWordKeepsItsNoBreakSpaces() throws IOException {
    assertThat(open("glove-nbsp.txt", ReadOptions.AUTO).rowNames().get(3))
        .isEqualTo(".\u00a0.\u00a0.");
  }

  @Test
  void timeMayBeDataInAMatrix() {
    assertThatThrownBy(() -> open("trace-time3.csv", ReadOptions.AUTO))
        .hasMessageContainingAll("'time'", "--row-names yes");
  }

  private static MatrixFile open(String name, ReadOptions options) throws IOException {
    return MatrixFiles.open(Samples.resource("misread/" + name), options);
  }
}
