package dev.outpace.coding.numbers;

import static dev.outpace.coding.numbers.Vectors.fill;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.BadInputException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A private model's vectors all have the same lanes, and the answers that they would have had. */
class FixedLanesTest {
  private final SplittableRandom random = new SplittableRandom(5);

  @Test
  void wholeNumbersOfEverySizeTakeTheSameLanes() {
    int reached = 0;
    for (int trial = 0; trial < 300; trial++) {
      int cols = 1 + random.nextInt(40);
      long limit = 1L << random.nextInt(24);
      double[] w = fill(cols, j -> (double) random.nextLong(-limit, limit + 1));
      QuantizedModel model = new QuantizedModel(Field.INT, w);
      RowSizes sizes = model.scaling.sizes();
      double flat = Math.floor((0x1p53 - 4) / Math.max(1, sizes.maxSum()));
      double spike = Math.floor(0x1p53 / Math.max(1, sizes.maxNorm()) / 1.00001);
      Set<Integer> natural =
          assertAlike(
              model,
              List.of(
                  fill(cols, j -> 0),
                  fill(cols, j -> 1),
                  fill(cols, j -> Math.rint(random.nextDouble(-flat, flat))),
                  fill(cols, j -> Math.copySign(flat, w[j])),
                  fill(cols, j -> j == 0 ? spike : 0)));
      assertThat(natural).hasSizeGreaterThan(1);
      reached += natural.contains(model.scaling.withFixedLanes().fixedLanes()) ? 1 : 0;
    }
    assertThat(reached).as("models in which some vector needs every lane").isGreaterThan(280);
  }

  @ParameterizedTest
  @CsvSource({"1e-3,1,1", "1e-3,1024,1", "0.1,50,1", "1e-3,4096,2", "1e-5,128,3", "1e-9,1024,5"})
  void soDoRealVectors(double tolerance, int cols, int lanes) {
    QuantizedModel model =
        QuantizedModel.real(
            tolerance, fill(cols, j -> random.nextGaussian()), fill(cols, j -> j % 3));
    List<double[]> vectors = new ArrayList<>(List.of(fill(cols, j -> 0)));
    for (int trial = 0; trial < 30; trial++) {
      double scale = Math.pow(10, random.nextInt(-290, 290));
      double floor = random.nextDouble(0.4, 0.6) / 32_767;
      vectors.add(fill(cols, j -> scale * random.nextGaussian()));
      vectors.add(fill(cols, j -> scale * (j == 0 ? 1 : floor)));
      vectors.add(fill(cols, j -> scale));
    }
    assertAlike(model, vectors);
    assertThat(model.scaling.withFixedLanes().fixedLanes()).isEqualTo(lanes);
  }

  @Test
  void aVectorThatWouldTakeMoreIsRefused() {
    QuantizedModel model = QuantizedModel.real(1e-3, fill(4, j -> 1));
    double[] tiny = fill(4, j -> 3e4 * Double.MIN_VALUE);
    assertThat(model.lanes(tiny)).isEqualTo(2);

    assertThatThrownBy(() -> model.scaling.withFixedLanes().split(tiny, "x"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("too close to zero");
  }

  /** Returns the numbers of lanes that the vectors take without privacy. */
  private static Set<Integer> assertAlike(QuantizedModel model, List<double[]> vectors) {
    Scaling fixed = model.scaling.withFixedLanes();
    Set<Integer> natural = new HashSet<>();
    for (double[] x : vectors) {
      Lanes lanes = fixed.split(x, "x");
      assertThat(lanes.matrix().rows()).isEqualTo(fixed.fixedLanes());
      assertThat(fixed.combine(lanes, lanes.matrix().timesTransposed(model.matrix)))
          .isEqualTo(model.times(x));
      natural.add(model.lanes(x));
    }
    return natural;
  }
}
