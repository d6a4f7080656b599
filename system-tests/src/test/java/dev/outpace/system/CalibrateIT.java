package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.model.Costs;
import dev.outpace.runtime.CalibrationFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CalibrateIT {
  @TempDir Path dir;

  /** The launcher gives calibrate the flags of an edge node, so this guards those too. */
  @Test
  @Tag("slow")
  void measuresTheSimdKernelAndSavesCosts() throws IOException {
    JsonNode report = calibrate("", "--rows 600 --cols 4100 --users 3 --json").json();

    assertThat(report.get("kernel").asText()).startsWith("vector-");
    assertThat(report.get("product_ms").asDouble()).isPositive();
    assertThat(report.get("decoders").findValuesAsText("code"))
        .containsExactly("lt", "reed-solomon", "blocks");
    Costs costs = CalibrationFile.readOrDefaults(dir, Arithmetic.BINARY);
    assertThat(costs.lt().planNanos()).isPositive();
    assertThat(costs).isNotEqualTo(Costs.defaults(Arithmetic.BINARY));
    assertThat(costs.messageNanos() / 1e6)
        .isPositive()
        .isEqualTo(report.get("message_ms").asDouble());
    assertThat(CalibrationFile.readOrDefaults(dir, Arithmetic.PRIME))
        .isEqualTo(Costs.defaults(Arithmetic.PRIME));
  }

  @Test
  @Tag("slow")
  void saysWhyItFallsBackOnThePlainKernel() throws IOException {
    Outpace.Result result =
        calibrate("-XX:TieredStopAtLevel=1", "--rows 40 --cols 5000 --field real").ok();

    assertThat(result.err()).contains("The plain kernel runs", "optimising compiler");
    assertThat(result.out()).contains("Kernel plain, field real", "in 20 lanes");
    assertThat(CalibrationFile.readOrDefaults(dir, Arithmetic.PRIME).lt())
        .isNotEqualTo(Costs.defaults(Arithmetic.PRIME).lt());
  }

  @ParameterizedTest
  @CsvSource({
    "--users 0, from 1 to 1024",
    "--rows 0, at least one row",
    "--field complex, is not a field",
    "--field int, too much for a heap"
  })
  void refusesBadInputInOneSentence(String flags, String complaint) {
    Outpace.Result result = calibrate("-Xmx128m", flags);

    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains(complaint).hasLineCount(1);
    assertThat(dir).isEmptyDirectory();
  }

  private Outpace.Result calibrate(String jvmFlags, String flags) {
    return Outpace.run(
        Outpace.command((Object[]) ("calibrate " + flags).split(" ", -1)),
        Map.of("OUTPACE_DIR", dir.toString(), "OUTPACE_EDGE_JAVA_OPTS", jvmFlags));
  }
}
