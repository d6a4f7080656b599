package dev.outpace.coding.numbers;

import static dev.outpace.coding.numbers.Vectors.assertWithin;
import static dev.outpace.coding.numbers.Vectors.fill;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.BadInputException;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ToleranceTest {
  private final Random random = new Random(5);

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 2e-3, 1e-4, 1e-5, 3e-7, 1e-8, 1e-9})
  void holdsForAwkwardVectors(double tolerance) {
    for (int cols : new int[] {1, 2, 7, 100}) {
      double[][] vectors = {
        fill(cols, j -> 0),
        fill(cols, j -> 1 / 3.0),
        fill(cols, j -> random.nextGaussian()),
        fill(cols, j -> Math.exp(9 * random.nextGaussian())),
        // A floor that is just too large to be rounded away.
        fill(cols, j -> j == 0 ? 1 : 0.51 * tolerance / Math.sqrt(cols)),
        fill(cols, j -> j == 0 ? 0 : -1)
      };
      QuantizedModel model = QuantizedModel.real(tolerance, vectors);
      for (double[] x : vectors) {
        assertWithin(tolerance, vectors, x, model.times(x));
      }
    }
  }

  /** Errors add up most when one vector lies along the other's rounding error. */
  @ParameterizedTest
  @ValueSource(doubles = {0.1, 1e-3, 1e-6, 1e-9})
  void holdsForAVectorAlongTheRoundingError(double tolerance) {
    double[][] w = {fill(4000, j -> random.nextGaussian())};
    FixedPoint fixed = new FixedPoint(4000);
    assertThat(fixed.round(w[0], FixedPoint.USUAL_LENGTH, Tolerance.rounding(tolerance))).isTrue();
    double[] x = fill(4000, j -> fixed.wholes[j] - w[0][j] / fixed.scale);
    assertWithin(tolerance, w, x, QuantizedModel.real(tolerance, w).times(x));
  }

  /** A row times itself is the largest product, and so the first to wrap. */
  @ParameterizedTest
  @ValueSource(doubles = {9e-4, 1e-6, 1e-9})
  void neverWrapsAtTheWidestW(double tolerance) {
    double[] w = fill(FixedPoint.MOST_COLUMNS, j -> 0.5 + random.nextDouble());
    double dot = Arrays.stream(w).map(value -> value * value).sum();
    assertThat(Math.abs(QuantizedModel.real(tolerance, w).times(w)[0] - dot))
        .isLessThan(tolerance * dot);
  }

  @ParameterizedTest
  @CsvSource({"1e-300, 1e300", "1e300, 1e-300", "1e-315, 1e300", "1e307, 1e-320", "1e150, 1e150"})
  void holdsAtExtremeScales(double ofW, double ofX) {
    double[][] w = {fill(20, j -> ofW * random.nextGaussian())};
    double[] x = fill(20, j -> ofX * random.nextGaussian());
    assertWithin(1e-9, w, x, QuantizedModel.real(1e-9, w).times(x));
  }

  @Test
  void refusesAResultThatOnlyAllPlanesTogetherMakeTooLarge() {
    double[] x = fill(100, j -> 1e154 * random.nextGaussian());
    assertThatThrownBy(() -> QuantizedModel.real(1e-9, x).times(x))
        .hasMessageContaining("largest float64");
  }

  /** Planes x lanes from 1e-2 to 1e-9. docs/reference/fields.md shows every second one. */
  @ParameterizedTest
  @CsvSource({
    "128, 1x1 1x1 1x2 1x3 1x5 2x2 2x3 2x3",
    "1024, 1x1 1x1 1x2 1x4 2x2 2x3 2x3 2x5",
    "4096, 1x1 1x2 1x3 2x2 2x2 2x3 2x4 3x3",
    "16384, 1x1 1x2 1x3 2x2 2x3 2x4 3x3 3x4"
  })
  void costsWhatTheDocsSay(int cols, String table) {
    double[][] w = {fill(cols, j -> random.nextGaussian()), fill(cols, j -> random.nextGaussian())};
    double[] x = fill(cols, j -> random.nextGaussian());
    StringBuilder costs = new StringBuilder();
    for (int digits = 2; digits <= 9; digits++) {
      QuantizedModel model = QuantizedModel.real(Tolerance.parse("1e-" + digits), w);
      Quantization quantization = model.scaling.quantization();
      costs.append(" ").append(quantization.planes()).append("x").append(model.lanes(x));
      assertThat(quantization.usualLanes(cols)).as("at 1e-%d", digits).isEqualTo(model.lanes(x));
    }
    assertThat(costs.toString().strip()).isEqualTo(table);
  }

  /** The hashes are those of the first release's answers. */
  @ParameterizedTest
  @CsvSource({"3, 735373341", "384, 192514403", "5000, -1760003312", "100000, 1505787284"})
  void theDefaultKeepsEveryBitOfItsAnswers(int cols, int hash) {
    Random seeded = new Random(cols);
    double[][] w = new double[8][];
    Arrays.setAll(w, i -> fill(cols, j -> seeded.nextGaussian()));
    double[] y = QuantizedModel.real(1e-3, w).times(fill(cols, j -> seeded.nextGaussian()));
    assertThat(Arrays.hashCode(y)).isEqualTo(hash);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "-1e-3", "9e-10", "0.2", "NaN", "1e999", "", "1e-3f", "1%"})
  void refusesWhatIsOutOfRange(String text) {
    assertThatThrownBy(() -> Tolerance.parse(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("'" + text + "'", "from 1e-9 to 0.1");
  }

  @Test
  void saysWhatAToleranceCosts() {
    assertThat(Quantization.of(Field.REAL, 1e-3, 1024).costNotice(1024)).isEmpty();
    assertThat(Quantization.of(Field.REAL, 2.5e-9, 1024).costNotice(1024).orElseThrow())
        .contains("2.5e-9", "8 times the work", "2 times the storage");
    assertThat(Quantization.of(Field.INT, 1e-9, 1024).costNotice(1024).orElseThrow())
        .contains("ignored");
  }
}
