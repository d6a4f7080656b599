package dev.outpace.client.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that mean something other than they seem to, each with others of its kind. */
class ReportedFilesTest {
  private static Path file(String name) {
    return Samples.resource("reported/" + name);
  }

  @Test
  void aFalseThatSciPyStoredIsZero() throws IOException {
    assertThat(MatrixFiles.open(file("logical-sparse.mat")).toRows())
        .isDeepEqualTo(Samples.matrix("1 0 / 0 1"));
  }

  /** As bytes, as bytes that MATLAB tags as doubles, and as doubles. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "02000200 01000000",
        "09000200 01000000",
        "09000000 10000000 00000000 0000f03f 00000000 00000000"
      })
  void aStoredFalseIsZeroHoweverItIsWritten(String values) throws IOException {
    assertThat(Samples.open(SavedVariablesTest.sparseLogical(values)).toRows())
        .isDeepEqualTo(Samples.matrix("0 0 / 1 0"));
  }

  @Test
  void harwellBoeingIsNamed() throws IOException {
    String text = Files.readString(file("matrix.rua"));
    for (String form :
        new String[] {text, text.replace("\n", "\r\n"), text.replace("RUA", "psa")}) {
      assertThatThrownBy(() -> Samples.open(form))
          .hasMessageContainingAll("Harwell-Boeing", "Matrix Market");
    }
  }

  @Test
  void bareBytesAreTracedToTheirLikelyType() {
    assertThatThrownBy(() -> MatrixFiles.open(file("bf16.npy")))
        .hasMessageContainingAll("'V2', probably bfloat16", "float32");
    assertThatThrownBy(() -> Samples.open(Samples.npy("<V1", false, "2,", new byte[2])))
        .hasMessageContaining("probably float8");
  }

  @Test
  void aScaleThatIsNotAppliedIsPointedOut() throws IOException {
    MatrixFile weight =
        MatrixFiles.open(file("int8.safetensors"), ReadOptions.AUTO.withTensor("fc.weight"));

    assertThat(weight.toRows())
        .isDeepEqualTo(Samples.matrix("-40 -127 66 122 / -37 66 127 -25 / -94 40 29 127"));
    assertThat(weight.notices())
        .singleElement()
        .asString()
        .contains("did not apply 'fc.weight_scale'");
  }

  @ParameterizedTest
  @CsvSource({
    "fc.qweight, i1, fc.scales, true",
    "fc.weight, u1, fc.weight.absmax, true",
    "w, i1, w_zero_point, true",
    "fc.weight, i1, fc.input_scale, false",
    "fc.weight, i1, fc2.weight_scale, false",
    "fc.weight, f2, fc.scale, false"
  })
  void onlyAQuantisedTensorsOwnScalesCount(
      String name, String type, String other, boolean told, @TempDir Path dir) throws IOException {
    byte[] array = Samples.npy("<" + type, false, "1,", new byte[type.charAt(1) - '0']);
    byte[] archive = Samples.zip(0, Map.of(name + ".npy", array, other + ".npy", array));

    MatrixFile read =
        MatrixFiles.open(
            Files.write(dir.resolve("w.npz"), archive), ReadOptions.AUTO.withTensor(name));

    assertThat(read.notices()).hasSize(told ? 1 : 0).allMatch(notice -> notice.contains(other));
  }

  @Test
  void tripletsGetANoticeWhoseRemediesWork() throws IOException {
    String text = Files.readString(file("triplets.spmat"));

    assertThat(Samples.open(text).notices())
        .singleElement()
        .asString()
        .contains("(row, column, value)");
    assertThat(Samples.open(text, ReadOptions.AUTO.withIndexColumns(0)).notices()).isEmpty();
    assertThat(
            Samples.open("%%MatrixMarket matrix coordinate real general\n4 4 7\n" + text).toRows())
        .isDeepEqualTo(Samples.matrix("2.5 0 0 -1 / 0 1.5 0 0 / 0 -0.5 3 0 / -1 0 0 4.25"));
  }

  @ParameterizedTest
  @CsvSource({
    "0 0 1/0 2 1/1 1 1/2 0 1/2 2 1, true",
    "1 1 4/3 1 5/2 2 6/1 3 7/2 3 1, true",
    "3 3 4/1 1 1/1 3 1/2 2 1/3 1 1, true",
    "7 2 0.5/3 9 1.5/3 1 2.5/8 2 0.25, true",
    "1 2 3/4 5 6/7 8 9/10 11 12, false",
    "0 0 1/0 1 1/1 0 1/1 1 0, false",
    "5 2 3/1 9 4/6 -2 0.5/3 3 1, false"
  })
  void tripletsAreToldFromOtherTablesOfThreeColumns(String rows, boolean told) throws IOException {
    MatrixFile table = Samples.open(rows.replace('/', '\n'));

    assertThat(table.toRows()).isDeepEqualTo(Samples.matrix(rows));
    assertThat(table.notices().toString().contains("(row, column, value)")).isEqualTo(told);
  }
}
