package dev.outpace.coding.code.reedsolomon;

import static dev.outpace.coding.code.CodeChecks.sample;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.field.BinaryField;
import dev.outpace.coding.field.FiniteField;
import dev.outpace.coding.matrix.Arithmetic;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each fast step of the Berlekamp-Massey decoder, against its definition term by term. */
class PolynomialsTest {
  private static final int WIDTH = 2;

  private final Random random = new Random(1);

  @ParameterizedTest
  @EnumSource
  void everyStepIsWhatItsDefinitionSays(Arithmetic arithmetic) {
    boolean binary = arithmetic == Arithmetic.BINARY;
    for (int trial = 0; trial < 60; trial++) {
      int length = 2 + random.nextInt(trial % 10 == 0 ? 1200 : 150);
      EvaluationPoints code =
          binary ? new BinaryPoints(BinaryField.GF65536, length) : new PrimePoints(length);
      FiniteField field = code.field;
      Polynomials fast = code.polynomials();
      int[] points = sample(length, 1 + random.nextInt(length - 1), random);
      int count = random.nextInt(length);
      int order = binary ? 1 << 16 : arithmetic.order();
      int[] values = random.ints((long) points.length * WIDTH, 0, order).toArray();
      int[] coefficients = random.ints((long) count * WIDTH, 0, order).toArray();
      int[] locator = locator(field, points);

      assertThat(fast.locator(points)).isEqualTo(locator);
      assertThat(fast.powerSums(points, count).apply(values, WIDTH))
          .isEqualTo(powerSums(field, points, values, count));
      assertThat(fast.multiplication(locator, count).apply(coefficients, WIDTH))
          .isEqualTo(product(field, locator, coefficients));
      assertThat(fast.evaluation(points, count).apply(coefficients, WIDTH))
          .isEqualTo(horner(field, points, coefficients));
    }
  }

  private static int[] locator(FiniteField field, int[] points) {
    int[] product = new int[points.length + 1];
    product[0] = 1;
    for (int point : points) {
      int[] before = product.clone();
      Arrays.setAll(
          product,
          j -> j == 0 ? 1 : field.subtract(before[j], field.multiply(point, before[j - 1])));
    }
    return product;
  }

  private static int[] powerSums(FiniteField field, int[] points, int[] values, int count) {
    int[] sums = new int[count * WIDTH];
    for (int i = 0; i < values.length; i++) {
      int term = values[i];
      for (int at = i % WIDTH; at < sums.length; at += WIDTH) {
        sums[at] = field.add(sums[at], term);
        term = field.multiply(term, points[i / WIDTH]);
      }
    }
    return sums;
  }

  private static int[] product(FiniteField field, int[] factor, int[] coefficients) {
    int[] product = new int[coefficients.length];
    for (int i = 0; i < coefficients.length; i++) {
      for (int j = 0, at = i; j < factor.length && at < product.length; j++, at += WIDTH) {
        product[at] = field.add(product[at], field.multiply(factor[j], coefficients[i]));
      }
    }
    return product;
  }

  private static int[] horner(FiniteField field, int[] points, int[] coefficients) {
    int[] values = new int[points.length * WIDTH];
    for (int i = 0; i < values.length; i++) {
      for (int at = i % WIDTH; at < coefficients.length; at += WIDTH) {
        values[i] = field.add(field.multiply(values[i], points[i / WIDTH]), coefficients[at]);
      }
    }
    return values;
  }
}
