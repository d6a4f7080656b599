package dev.outpace.coding.code.reedsolomon;

import static dev.outpace.coding.code.CodeChecks.range;
import static dev.outpace.coding.code.CodeChecks.sample;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.code.reedsolomon.Interpolation.Side;
import dev.outpace.coding.field.BinaryField;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The fast paths against the plain ones, on which the golden values rest. */
class InterpolationTest {
  private final Random random = new Random(1);

  private static EvaluationPoints points(Arithmetic arithmetic, int length) {
    return arithmetic == Arithmetic.BINARY
        ? new BinaryPoints(BinaryField.GF65536, length)
        : new PrimePoints(length);
  }

  @ParameterizedTest
  @EnumSource
  void weightsAreProductsOfDifferences(Arithmetic arithmetic) {
    for (int length : new int[] {1, 2, 3, 64, 65, 700, 65_535}) {
      EvaluationPoints points = points(arithmetic, length);
      int[] members = sample(length, 1 + random.nextInt(length), random);
      int[] at = sample(length, Math.min(length, 70), random);
      assertThat(points.weights(members, at))
          .isEqualTo(
              Arrays.stream(at)
                  .map(
                      x ->
                          Arrays.stream(members)
                              .filter(other -> other != x)
                              .map(other -> points.field.subtract(x, other))
                              .reduce(1, points.field::multiply))
                  .toArray());
    }
  }

  @ParameterizedTest
  @EnumSource
  void theTransformEqualsTheMatrix(Arithmetic arithmetic) {
    for (int length : new int[] {2, 3, 4, 5, 16, 17, 63, 64, 129, 300, 1025}) {
      for (int cols : new int[] {1, 17, 64, 70}) {
        EvaluationPoints points = points(arithmetic, length);
        int[] order = sample(length, Math.min(length, 150), random);
        int k = random.nextInt(1, order.length);
        Side from = side(Arrays.copyOf(order, k), arithmetic);
        Side to = side(Arrays.copyOfRange(order, k, order.length), arithmetic);
        Symbols known = new Symbols(arithmetic.random(16 * k - 5, cols, random), range(0, k), 16);
        assertThat(result(points.transform(from, to), known, to))
            .isEqualTo(result(points.dense(from, to), known, to));
      }
    }
  }

  private Side side(int[] symbols, Arithmetic arithmetic) {
    int order = arithmetic == Arithmetic.BINARY ? 65_536 : arithmetic.order();
    return new Side(symbols, random.ints(symbols.length, 1, order).toArray());
  }

  private Matrix result(Interpolation interpolation, Symbols known, Side to) {
    Matrix result =
        known.matrix().arithmetic().random(16 * to.size(), known.matrix().cols(), random);
    interpolation.apply(known, new Symbols(result, range(0, to.size()), 16));
    return result;
  }
}
