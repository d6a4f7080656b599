package dev.outpace.coding.field;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.code.Textbook;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class FiniteFieldTest {
  private final Random random = new Random(1);

  static Stream<Arguments> fields() {
    return Stream.of(
        Arguments.of(BinaryField.GF256, 256),
        Arguments.of(BinaryField.GF65536, 65_536),
        Arguments.of(PrimeField.INSTANCE, PrimeMatrix.MODULUS));
  }

  /** Half of the draws are from the ends of the range, where reductions go wrong. */
  private int element(int order) {
    return random.nextBoolean()
        ? random.nextInt(order)
        : Math.floorMod(random.nextInt(-2, 3), order);
  }

  @ParameterizedTest
  @MethodSource("fields")
  void obeysTheFieldLaws(FiniteField field, int order) {
    for (int trial = 0; trial < 5000; trial++) {
      int a = element(order);
      int b = element(order);
      int c = element(order);
      assertThat(field.add(a, b)).isEqualTo(field.add(b, a)).isBetween(0, order - 1);
      assertThat(field.multiply(a, b)).isEqualTo(field.multiply(b, a)).isBetween(0, order - 1);
      assertThat(field.add(a, field.add(b, c))).isEqualTo(field.add(field.add(a, b), c));
      assertThat(field.multiply(a, field.multiply(b, c)))
          .isEqualTo(field.multiply(field.multiply(a, b), c));
      assertThat(field.multiply(a, field.add(b, c)))
          .isEqualTo(field.add(field.multiply(a, b), field.multiply(a, c)));
      assertThat(field.add(field.subtract(a, b), b)).isEqualTo(a);
      assertThat(field.multiply(field.add(a, 0), 1)).isEqualTo(a);
      if (a != 0) {
        assertThat(field.multiply(a, field.inverse(a))).isOne();
      }
    }
  }

  @ParameterizedTest
  @MethodSource("fields")
  void multipliesPolynomialsTermByTerm(FiniteField field, int order) {
    for (int trial = 0; trial < 200; trial++) {
      int[] left = IntStream.generate(() -> element(order)).limit(random.nextInt(1, 12)).toArray();
      int[] right = IntStream.generate(() -> element(order)).limit(random.nextInt(1, 12)).toArray();
      int[] whole = new int[left.length + right.length - 1];
      for (int i = 0; i < left.length; i++) {
        for (int j = 0; j < right.length; j++) {
          whole[i + j] = field.add(whole[i + j], field.multiply(left[i], right[j]));
        }
      }
      int count = random.nextInt(whole.length + 1);

      assertThat(field.product(left, right, count)).isEqualTo(Arrays.copyOf(whole, count));
    }
  }

  @Test
  void multipliesPolynomialsModuloTheDocumentedOnes() {
    for (int a = 0; a < 256; a++) {
      for (int b = 0; b < 256; b++) {
        assertThat(BinaryField.GF256.multiply(a, b)).isEqualTo(Textbook.multiply(a, b, 0x11D));
      }
    }
    for (int a = 0; a < 65_536; a++) {
      int b = element(65_536);
      assertThat(BinaryField.GF65536.multiply(a, b)).isEqualTo(Textbook.multiply(a, b, 0x1100B));
    }
  }

  @ParameterizedTest
  @MethodSource("fields")
  void aMatrixProductMultipliesElements(FiniteField field, int order) {
    Arithmetic arithmetic = field.planes() == 1 ? Arithmetic.PRIME : Arithmetic.BINARY;
    for (int count = 1; count < 40; count++) {
      int[] factors = IntStream.range(0, count).map(i -> element(order)).toArray();
      Matrix elements = arithmetic.zeros(1, count * field.planes());
      int expected = 0;
      for (int i = 0; i < count; i++) {
        int value = element(order);
        field.set(elements, 0, i, value);
        expected = field.add(expected, field.multiply(factors[i], value));
      }
      Matrix lifted = arithmetic.zeros(field.planes(), elements.cols());
      field.setFactors(lifted, 0, factors);
      assertThat(field.get(elements.timesTransposed(lifted), 0, 0)).isEqualTo(expected);
    }
  }
}
