package dev.outpace.runtime;

import static dev.outpace.coding.matrix.Arithmetic.BINARY;
import static dev.outpace.coding.matrix.Arithmetic.PRIME;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.model.Costs;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CalibrationFileTest {
  @TempDir Path dir;

  @Test
  void readsFormatOne() throws IOException {
    Files.writeString(CalibrationFile.in(dir), fixture(1));
    assertThat(read(BINARY)).isEqualTo(decodersAlone());
    assertThat(read(PRIME)).isEqualTo(Costs.defaults(PRIME));
  }

  @Test
  void readsAndWritesFormatTwo() throws IOException {
    Files.writeString(CalibrationFile.in(dir), fixture(2));
    assertThat(read(BINARY)).isEqualTo(costs(1));
    assertThat(read(PRIME)).isEqualTo(Costs.defaults(PRIME));
    Files.delete(CalibrationFile.in(dir));
    CalibrationFile.write(dir, BINARY, costs(1));
    assertThat(CalibrationFile.in(dir)).content().isEqualToIgnoringWhitespace(fixture(2));
  }

  @Test
  void keepsTheDecodersOfFormatOneWhenTheOtherArithmeticIsCalibrated() throws IOException {
    Files.writeString(CalibrationFile.in(dir), fixture(1));
    CalibrationFile.write(dir, PRIME, costs(2));
    assertThat(read(BINARY)).isEqualTo(decodersAlone());
    assertThat(read(PRIME)).isEqualTo(costs(2));
  }

  @Test
  void keepsEachArithmeticApart() throws IOException {
    assertThat(read(BINARY)).isEqualTo(Costs.defaults(BINARY));
    CalibrationFile.write(dir, BINARY, costs(1));
    CalibrationFile.write(dir, PRIME, costs(0.125));
    CalibrationFile.write(dir, BINARY, costs(3));
    assertThat(read(BINARY)).isEqualTo(costs(3));
    assertThat(read(PRIME)).isEqualTo(costs(0.125));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "[]", "{}", "{\"format\": 1, \"bin", "{\"format\": 1} 2"})
  void refusesDamageUntilCalibratedAgain(String text) throws IOException {
    Files.writeString(CalibrationFile.in(dir), text);
    assertDamaged();
    CalibrationFile.write(dir, BINARY, costs(1));
    assertThat(read(BINARY)).isEqualTo(costs(1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"-1", "null", "\"fast\"", "1e999"})
  void refusesImpossibleCosts(String cost) throws IOException {
    for (String value : new String[] {"5.0", "10.0", "11.0"}) {
      Files.writeString(CalibrationFile.in(dir), fixture(2).replace(value, cost));
      assertDamaged();
    }
  }

  @Test
  void leavesALaterFormatAlone() throws IOException {
    Path file = Files.writeString(CalibrationFile.in(dir), "{\"format\": 3}");
    assertThatThrownBy(() -> read(BINARY)).hasMessageContaining("version 3");
    assertThatThrownBy(() -> CalibrationFile.write(dir, BINARY, costs(1)))
        .hasMessageContaining("version 3");
    assertThat(file).hasContent("{\"format\": 3}");
  }

  private void assertDamaged() {
    assertThatThrownBy(() -> read(BINARY))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("calibration.json is damaged");
  }

  private Costs read(Arithmetic arithmetic) throws IOException {
    return CalibrationFile.readOrDefaults(dir, arithmetic);
  }

  private static String fixture(int format) throws IOException {
    try (InputStream in =
        CalibrationFileTest.class.getResourceAsStream("/calibration/format-" + format + ".json")) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private static Costs decodersAlone() {
    Costs saved = costs(1);
    Costs builtIn = Costs.defaults(BINARY);
    return new Costs(
        saved.lt(),
        saved.reedSolomon(),
        saved.blocks(),
        builtIn.messageNanos(),
        builtIn.multiplyNanos());
  }

  private static Costs costs(double unit) {
    return new Costs(
        new Costs.Decoder(unit, 2 * unit, 3 * unit),
        new Costs.Decoder(4 * unit, 5 * unit, 6 * unit),
        new Costs.Decoder(7 * unit, 8 * unit, 9 * unit),
        10 * unit,
        11 * unit);
  }
}
