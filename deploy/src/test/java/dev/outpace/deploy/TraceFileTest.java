package dev.outpace.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.BadInputException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TraceFileTest {
  @ParameterizedTest
  @CsvSource({
    "trace:a.csv, a.csv, 1",
    "TRACE:a.csv:2.5e-1, a.csv, 0.25",
    "trace:run:e, run:e, 1",
    "trace:12:30.csv:3, 12:30.csv, 3"
  })
  void onlyANumberAtTheEndIsAScale(String delay, Path file, double factor) {
    TraceFile trace = TraceFile.in(delay).orElseThrow();
    assertThat((Object) trace.file()).isEqualTo(file);
    assertThat(trace.factor()).isEqualTo(factor);
  }

  @Test
  void onlyATraceIsRelativeToAFolder() {
    assertThat(TraceFile.relativeTo(Path.of("/lab"), "trace:a.csv:2"))
        .isEqualTo("trace:/lab/a.csv:2");
    assertThat(TraceFile.relativeTo(Path.of("/lab"), "exp:30ms")).isEqualTo("exp:30ms");
    assertThatThrownBy(() -> TraceFile.in("trace:")).isInstanceOf(BadInputException.class);
  }
}
