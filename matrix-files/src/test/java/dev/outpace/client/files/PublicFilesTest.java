package dev.outpace.client.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Files written by other programs, against the values that NumPy and SciPy read from them. */
class PublicFilesTest {
  private static final Map<String, String> REFUSED =
      Map.of(
          "example_f64_big_endian_fortran.npy", "3-D array (2 x 3 x 4)",
          "anova-rm-test-data.csv", "column 2 ('id') that could be an index or values",
          "exponential_smoothing_params.csv", "'NA' at line 3, column 2");

  @Test
  void eachFileReadsAsExpectedOrIsRefusedForATrueReason() throws IOException {
    Path folder = Samples.data("formats");
    JsonNode all = new ObjectMapper().readTree(folder.resolve("EXPECTED.json").toFile());
    assertThat(all.size()).isGreaterThan(REFUSED.size());
    for (var entry : all.properties()) {
      Path path = folder.resolve(entry.getKey());
      if (REFUSED.containsKey(entry.getKey())) {
        assertThatThrownBy(() -> MatrixFiles.open(path))
            .isInstanceOf(BadInputException.class)
            .hasMessageContaining(REFUSED.get(entry.getKey()));
      } else {
        check(path, entry.getValue());
      }
    }
  }

  private static void check(Path path, JsonNode expected) throws IOException {
    MatrixFile file =
        MatrixFiles.open(path, ReadOptions.AUTO.withTensor(expected.path("tensor").asText()));
    assertThat(file.oneDimensional() ? List.of(file.rows()) : List.of(file.rows(), file.cols()))
        .as("%s", path)
        .isEqualTo(expected.get("shape").valueStream().map(JsonNode::asInt).toList());
    double[] values = Stream.of(file.toRows()).flatMapToDouble(Arrays::stream).toArray();
    JsonNode first = expected.get("first_values_row_major");
    for (int i = 0; i < first.size(); i++) {
      String text = first.get(i).asText().replace("nan", "NaN").replace("inf", "Infinity");
      assertThat(Double.valueOf(values[i] + 0.0))
          .as("%s at %d", path, i)
          .isEqualTo(Double.valueOf(Double.parseDouble(text) + 0.0));
    }
    assertThat(Arrays.stream(values).filter(Double::isFinite).sum())
        .as("%s", path)
        .isCloseTo(expected.get("sum_of_finite").asDouble(), within(1e-9));
  }

  @Test
  void wordVectorsHaveUnitRowsAndALabelEach() throws IOException {
    Path folder = Samples.data("words");
    double[][] rows = MatrixFiles.open(folder.resolve("words_W.npy")).toRows();
    List<String> labels = MatrixFiles.readLabels(folder.resolve("words_rows.txt"));
    assertThat(labels).hasSize(rows.length).startsWith("the", "of");
    assertThat(Arrays.stream(rows[labels.indexOf("king")]).map(v -> v * v).sum())
        .isCloseTo(1, within(1e-2));
  }

  @Test
  void aDelayTraceNeedsNoFlags() throws IOException {
    MatrixFile trace = MatrixFiles.open(Samples.data("traces").resolve("seattle_688x10_ms.csv"));
    assertThat(trace.toRows()).hasDimensions(688, 10);
    assertThat(trace.notices()).singleElement().asString().contains("header on line 1");
  }
}
