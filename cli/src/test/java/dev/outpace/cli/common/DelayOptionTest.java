package dev.outpace.cli.common;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.model.Delays;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DelayOptionTest {
  @TempDir Path folder;

  private Delays trace(String text) throws IOException {
    return new DelayOption()
        .parse("trace:" + Files.writeString(folder.resolve("trace.csv"), text), 2);
  }

  @Test
  void aColumnOfTimesIsNoNode() throws IOException {
    assertThat(trace("time,n1,n2\n0.0,12.5,13\n1000.0,14.5,15\n"))
        .usingRecursiveComparison()
        .isEqualTo(Delays.trace(new double[][] {{12.5, 13}, {14.5, 15}}, 1));
  }

  @Test
  void aRemedyNamesOnlyFlagsThatTheCommandHas() {
    String rows =
        IntStream.range(1, 10).mapToObj(i -> i * i + ".5,7,9\n").collect(Collectors.joining());
    assertThatThrownBy(() -> trace(rows)).hasMessageContainingAll("a clock", "--trace-columns 2-3");
    assertThatThrownBy(() -> trace("0,1,2\n5.5,6.5,7.5\n"))
        .hasMessageContainingAll("could be a header", "n1,n2,n3")
        .hasMessageNotContaining("--");
  }
}
