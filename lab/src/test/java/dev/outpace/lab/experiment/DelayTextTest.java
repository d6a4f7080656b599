package dev.outpace.lab.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.client.files.ReadOptions;
import dev.outpace.coding.model.Delays;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DelayTextTest {
  @TempDir Path folder;
  private final List<String> notices = new ArrayList<>();

  private Delays trace(String text, String scale, int edges) throws IOException {
    Path file = Files.writeString(folder.resolve("t.csv"), text);
    return new DelayText(ReadOptions.AUTO, notices::add).parse("trace:" + file + scale, edges);
  }

  @Test
  void saysWhichColumnsBecameWhichNodes() throws IOException {
    trace("id,a,b,c\n1,10,20,5\n2,30,41,5\n", ":2", 2);

    assertThat(notices)
        .anyMatch(notice -> notice.contains("no delays in column 1 ('id')"))
        .last()
        .asString()
        .endsWith(
            "has 2 requests: edge-1 is column 2 ('a'), mean 40 ms; edge-2 is column 3 ('b'), mean 61 ms; 1 more left unused.");
  }

  @ParameterizedTest
  @CsvSource({"'', 20", ":2, 40", ":0.5, 10", ":1000, 20", ":500, 10"})
  void secondsAreConvertedOnceWithOrWithoutAScale(String scale, long millis) throws IOException {
    assertThat(trace("n1 (s)\n0.02\n", scale, 1).nanos(0, 0, 1))
        .containsExactly(millis * 1_000_000);
  }

  @Test
  void aBareTableWithARowForEachNodeIsInDoubt() throws IOException {
    assertThatThrownBy(() -> trace("5,9,2,7\n8,3,6,4\n", "", 2))
        .hasMessageContainingAll("transpose", "--trace-columns 1-2");
    assertThat(trace("5,9,2,7\n8,3,6,4\n", "", 3).nanos(0, 1, 3))
        .containsExactly(8_000_000, 3_000_000, 6_000_000);
    assertThatThrownBy(() -> trace("5,9\n", "", 3)).hasMessageContaining("delays for 2 nodes");
  }
}
