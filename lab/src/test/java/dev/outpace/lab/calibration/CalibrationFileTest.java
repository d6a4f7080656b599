package dev.outpace.lab.calibration;

import static dev.outpace.coding.matrix.Arithmetic.BINARY;
import static dev.outpace.coding.matrix.Arithmetic.PRIME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.model.Costs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CalibrationFileTest {
  private static final String FORMAT_1 =
      """
      {"format": 1, "binary": {
        "lt": {"plan_ns": 1, "pass_ns": 2, "column_ns": 3},
        "reed_solomon": {"plan_ns": 4, "pass_ns": 5, "column_ns": 6},
        "blocks": {"plan_ns": 7, "pass_ns": 8, "column_ns": 9}}}
      """;

  @TempDir Path dir;

  @Test
  void readsFormatOne() throws IOException {
    Files.writeString(CalibrationFile.in(dir), FORMAT_1);
    assertThat(CalibrationFile.read(dir, BINARY)).contains(costs(BINARY, 1));
    assertThat(CalibrationFile.read(dir, PRIME)).isEmpty();
  }

  @Test
  void keepsEachArithmeticApart() throws IOException {
    assertThat(CalibrationFile.read(dir.resolve("absent"), BINARY)).isEmpty();
    CalibrationFile.write(dir, BINARY, costs(BINARY, 1));
    CalibrationFile.write(dir, PRIME, costs(PRIME, 0.125));
    CalibrationFile.write(dir, BINARY, costs(BINARY, 3));
    assertThat(CalibrationFile.read(dir, BINARY)).contains(costs(BINARY, 3));
    assertThat(CalibrationFile.read(dir, PRIME)).contains(costs(PRIME, 0.125));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "[]", "{}", "{\"format\": 1, \"bin", "{\"format\": 1} 2"})
  void refusesDamageUntilCalibratedAgain(String text) throws IOException {
    Files.writeString(CalibrationFile.in(dir), text);
    assertDamaged();
    CalibrationFile.write(dir, BINARY, costs(BINARY, 1));
    assertThat(CalibrationFile.read(dir, BINARY)).contains(costs(BINARY, 1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"-1", "null", "\"fast\"", "1e999"})
  void refusesImpossibleCosts(String cost) throws IOException {
    Files.writeString(CalibrationFile.in(dir), FORMAT_1.replace("5", cost));
    assertDamaged();
  }

  @Test
  void leavesALaterFormatAlone() throws IOException {
    Path file = Files.writeString(CalibrationFile.in(dir), "{\"format\": 2}");
    assertThatThrownBy(() -> CalibrationFile.read(dir, BINARY)).hasMessageContaining("version 2");
    assertThatThrownBy(() -> CalibrationFile.write(dir, BINARY, costs(BINARY, 1)))
        .hasMessageContaining("version 2");
    assertThat(file).hasContent("{\"format\": 2}");
  }

  private void assertDamaged() {
    assertThatThrownBy(() -> CalibrationFile.read(dir, BINARY))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("calibration.json is damaged");
  }

  private static Costs costs(Arithmetic arithmetic, double unit) {
    return new Costs(
        new Costs.Decoder(unit, 2 * unit, 3 * unit),
        new Costs.Decoder(4 * unit, 5 * unit, 6 * unit),
        new Costs.Decoder(7 * unit, 8 * unit, 9 * unit),
        Costs.defaults(arithmetic).messageNanos());
  }
}
