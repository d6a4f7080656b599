package dev.outpace.coding.numbers;

import static dev.outpace.coding.numbers.Vectors.exactDot;
import static dev.outpace.coding.numbers.Vectors.fill;
import static dev.outpace.coding.numbers.Vectors.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.BadInputException;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScalingTest {
  private final SplittableRandom random = new SplittableRandom(3);

  @Test
  void choosesAndNamesFields() {
    assertThat(Field.narrowest(row(0, 1, -0.0))).isEqualTo(Field.GF2);
    assertThat(Field.narrowest(row(1, -1, 0))).isEqualTo(Field.INT);
    assertThat(Field.narrowest(row(2, 0.5))).isEqualTo(Field.REAL);
    assertThat(Field.narrowest(row(1e300))).isEqualTo(Field.REAL);
    assertThat(Field.narrowest(row(Double.MIN_VALUE))).isEqualTo(Field.REAL);
    assertThat(Field.parse("GF2")).isEqualTo(Field.GF2);
    refused(() -> Field.parse("float"), "'float'", "gf2, int or real");
  }

  @Test
  void multipliesBits() {
    double[][] w = new double[67][];
    Arrays.setAll(w, i -> fill(131, j -> random.nextInt(2)));
    double[] x = fill(131, j -> random.nextBoolean() ? 1 : -0.0);
    assertThat(new QuantizedModel(Field.GF2, w).times(x))
        .isEqualTo(fill(67, i -> exactDot(w[i], x).intValue() % 2));
  }

  @Test
  void takesOneLaneForAnyInt8() {
    double[] lowest = fill(60_000, j -> -128);
    QuantizedModel model = new QuantizedModel(Field.INT, lowest, fill(60_000, j -> 127));
    assertThat(model.lanes(lowest)).isEqualTo(1);
    assertThat(model.times(lowest)).containsExactly(128.0 * 128 * 60_000, -127.0 * 128 * 60_000);
  }

  @Test
  void neverWrapsWholeNumbers() {
    for (int trial = 0; trial < 2000; trial++) {
      int cols = 1 + random.nextInt(16);
      int wBits = random.nextInt(27);
      long wLimit = 1L << wBits;
      long xLimit = 1L << random.nextInt(49 - wBits);
      double[][] w = {
        fill(cols, j -> (double) random.nextLong(-wLimit, wLimit) + 1),
        fill(cols, j -> 1.0 - (double) wLimit)
      };
      double[] x = fill(cols, j -> (double) random.nextLong(-xLimit / 8, xLimit));
      if (cols < 16 || wBits < 26) {
        assertThat(new QuantizedModel(Field.INT, w).times(x))
            .isEqualTo(fill(2, i -> (double) exactDot(w[i], x).longValueExact()));
      }
    }
  }

  @Test
  void isExactUpToItsLimits() {
    assertThat(new QuantizedModel(Field.INT, row(1), row(-1)).times(row(0x1p53 - 1)))
        .containsExactly(0x1p53 - 1, 1 - 0x1p53);
    assertThat(new QuantizedModel(Field.INT, row(0x1p30 - 1)).times(row(-8_000_000)))
        .containsExactly((0x1p30 - 1) * -8_000_000);
    assertThat(new QuantizedModel(Field.INT, row(1)).times(row(0x1p30))).containsExactly(0x1p30);
    assertThat(new QuantizedModel(Field.INT, row(0)).times(row(0x1p52))).containsExactly(0);
    refused(
        () -> new QuantizedModel(Field.INT, row(1, 1), row(0x1p29, -0x1p29)),
        "row 2",
        "1073741824",
        "1073741823");
    refused(() -> new QuantizedModel(Field.INT, row(2)).times(row(0x1p52)), "2^53", "--field real");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 384, 3000, 4096, 20_000})
  void keepsTheErrorBound(int cols) {
    double[][] vectors = {
      fill(cols, j -> 0),
      fill(cols, j -> 1 / 3.0),
      fill(cols, j -> random.nextGaussian()),
      fill(cols, j -> Math.exp(5 * random.nextGaussian())),
      // Floors that a scale fitted to the spike alone would round away, or up.
      fill(cols, j -> j == 0 ? 1 : 0.49 / 32_767),
      fill(cols, j -> j == 0 ? 1 : 0.51 / 32_700),
      fill(cols, j -> j == 0 ? 0 : 1)
    };
    QuantizedModel model = new QuantizedModel(Field.REAL, vectors);
    for (double[] x : vectors) {
      Vectors.assertWithin(1e-3, vectors, x, model.times(x));
    }
  }

  @Test
  void keepsTheErrorBoundAtTheWidestW() {
    int cols = FixedPoint.MOST_COLUMNS;
    double[][] w = {fill(cols, j -> 0.5 + random.nextDouble())};
    double dot = Arrays.stream(w[0]).map(value -> value * value).sum();
    assertThat(Math.abs(new QuantizedModel(Field.REAL, w).times(w[0])[0] - dot))
        .isLessThan(1e-3 * dot);
    refused(() -> new RowQuantizer(Field.REAL, 1, cols + 1), "1000001", "1000000");
  }

  @Test
  void keepsTheErrorBoundAtExtremeScales() {
    double[][] scales = {
      {1e-300, 1e300},
      {1e300, 1e-300},
      {1e-321, 1e300},
      {1e307, 1e-320},
      {1e-153, 1e-153},
      {1e150, 1e150}
    };
    for (double[] scale : scales) {
      double[][] w = {
        fill(50, j -> scale[0] * random.nextGaussian()), fill(50, j -> random.nextGaussian())
      };
      double[] x = fill(50, j -> scale[1] * random.nextGaussian());
      double[] y = new QuantizedModel(Field.REAL, w).times(x);
      Vectors.assertWithin(1e-3, new double[][] {w[0]}, x, y);
    }
    refused(() -> new QuantizedModel(Field.REAL, row(1e300)).times(row(1e300)), "largest float64");
  }

  @Test
  void takesOneLaneForTypicalReals() {
    double[][] w = new double[50][];
    Arrays.setAll(w, i -> fill(3000, j -> random.nextGaussian()));
    assertThat(new QuantizedModel(Field.REAL, w).lanes(fill(3000, j -> random.nextGaussian())))
        .isEqualTo(1);
  }

  @Test
  void namesThePlaceOfABadValue() {
    refused(
        () -> new QuantizedModel(Field.GF2, row(0, 1), row(1, 2)),
        "row 2, column 2 is 2,",
        "--field int");
    refused(
        () -> new QuantizedModel(Field.INT, row(0.5)), "row 1, column 1 is 0.5", "--field real");
    refused(() -> new QuantizedModel(Field.REAL, row(1, Double.NaN)), "column 2 is NaN", "finite");
    QuantizedModel bits = new QuantizedModel(Field.GF2, row(1, 1));
    for (double stray :
        row(-1, 1.5, 0.5, 3, Double.MIN_VALUE, Double.NaN, Double.NEGATIVE_INFINITY)) {
      refused(() -> bits.times(row(0, stray)), "In x, entry 2 is " + Field.show(stray));
    }
    refused(() -> bits.times(row(1)), "length of x is 1", "2 columns");
    refused(() -> new QuantizedModel(Field.INT, row(1)).times(row(0x1p53)), "entry 1", "2^53");
  }

  @Test
  void refusesScalingsThatNoWHas() {
    refused(() -> scaling(Field.REAL, 2, 1, row(1)), "1 row scales");
    refused(() -> scaling(Field.REAL, 1, 1, row(Double.NaN)), "row scale");
    refused(() -> scaling(Field.INT, 1, Double.NaN, row()), "row sum");
    refused(() -> scaling(Field.GF2, 0, 0, row()), "0 x 2");
  }

  private static Scaling scaling(Field field, int rows, double maxRowSum, double[] scales) {
    return new Scaling(Quantization.of(field), rows, 2, new RowSizes(maxRowSum, 1, 1, 0), scales);
  }

  private static void refused(ThrowingCallable call, String... words) {
    assertThatThrownBy(call).isInstanceOf(BadInputException.class).hasMessageContainingAll(words);
  }
}
