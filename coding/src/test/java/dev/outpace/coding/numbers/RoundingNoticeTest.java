package dev.outpace.coding.numbers;

import static dev.outpace.coding.numbers.Vectors.fill;
import static dev.outpace.coding.numbers.Vectors.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoundingNoticeTest {
  private final Random random = new Random(7);

  @Test
  void tellsOfAnAnswerThatIsAllError() {
    double[] w = row(250_000, 0.5);
    double[] x = row(1e-5, 4);
    assertThat(notice(QuantizedModel.real(1e-3, w), x).orElseThrow())
        .contains("most or all", "vector 1", "--tolerance 1e-9 in place of 1e-3");
    QuantizedModel fine = QuantizedModel.real(1e-9, w);
    assertThat(fine.times(x)[0]).isCloseTo(4.5, withinPercentage(0.03));
    assertThat(notice(fine, x)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {100, 300, 1000})
  void predictsTheErrorOfCentredRowsTimesAnOffset(double offset) {
    double[][] w = centred(300, 384);
    double[] x = fill(384, j -> offset + random.nextGaussian());
    QuantizedModel model = QuantizedModel.real(1e-3, w);
    double[] y = model.times(x);
    double predicted =
        new RoundingNotice(model.scaling).predictedError(model.scaling.split(x, "x"), y);
    assertThat(predicted).isCloseTo(error(w, x, y), withinPercentage(20));

    String advice = notice(model, x).orElseThrow().replaceAll(".*--tolerance (\\S+) .*", "$1");
    QuantizedModel advised = QuantizedModel.real(Tolerance.parse(advice), w);
    assertThat(error(w, x, advised.times(x))).isLessThan(0.002);
    assertThat(notice(advised, x)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"10, 2", "20, 50", "200, 1024", "10, 20000"})
  void saysNothingOfGaussianData(int rows, int cols) {
    double[][] w = new double[rows][];
    Arrays.setAll(w, i -> fill(cols, j -> random.nextGaussian()));
    QuantizedModel model = QuantizedModel.real(1e-3, w);
    for (int trial = 0; trial < 20; trial++) {
      assertThat(notice(model, fill(cols, j -> random.nextGaussian()))).isEmpty();
    }
  }

  @Test
  void saysNothingOfExactAnswers() {
    assertThat(notice(QuantizedModel.real(1e-3, row(0.3, 0.7)), row(0, 0))).isEmpty();
    assertThat(notice(QuantizedModel.real(1e-3, row(0, 0)), row(0.3, 0.7))).isEmpty();
    assertThat(notice(new QuantizedModel(Field.INT, row(1, -1)), row(5, 5))).isEmpty();
    assertThat(notice(new QuantizedModel(Field.GF2, row(1, 1)), row(1, 1))).isEmpty();
  }

  @Test
  void oneLargeRowNeitherHidesTheOthersNorIsHiddenByThem() {
    double[] x = fill(384, j -> 1000 + random.nextGaussian());
    double[][] onlyTheLargeRowIsSound = centred(2000, 384);
    onlyTheLargeRowIsSound[0] = fill(384, j -> 1e9 * (onlyTheLargeRowIsSound[1][j] + 0.001));
    assertThat(notice(QuantizedModel.real(1e-3, onlyTheLargeRowIsSound), x)).isPresent();

    double[][] onlyTheLargeRowCancels = new double[300][];
    Arrays.setAll(onlyTheLargeRowCancels, i -> fill(384, j -> random.nextGaussian()));
    onlyTheLargeRowCancels[299] = fill(384, j -> 1e9 * onlyTheLargeRowIsSound[1][j]);
    assertThat(notice(QuantizedModel.real(1e-3, onlyTheLargeRowCancels), x)).isPresent();
  }

  @Test
  void namesTheWorstVectorAndCountsTheOthers() {
    QuantizedModel model = QuantizedModel.real(1e-3, centred(50, 100));
    double[][] vectors = new double[4][];
    double[] offsets = {300, 0, 1000, 300};
    Arrays.setAll(vectors, i -> fill(100, j -> offsets[i] + random.nextGaussian()));
    assertThat(notice(model, vectors).orElseThrow()).contains("vector 3", "of 2 more");
  }

  @Test
  void hasAnotherRemedyAtTheFinestTolerance() {
    double[] x = fill(100, j -> 1e12 + random.nextGaussian());
    assertThat(notice(QuantizedModel.real(1e-9, centred(50, 100)), x).orElseThrow())
        .contains("finest", "offset");
  }

  private static Optional<String> notice(QuantizedModel model, double[]... vectors) {
    RoundingNotice notice = new RoundingNotice(model.scaling);
    for (int i = 0; i < vectors.length; i++) {
      notice.check(i, model.scaling.split(vectors[i], "x"), model.times(vectors[i]));
    }
    return notice.text(i -> "vector " + (i + 1));
  }

  private double[][] centred(int rows, int cols) {
    double[][] w = new double[rows][];
    for (int i = 0; i < rows; i++) {
      double[] raw = fill(cols, j -> random.nextGaussian());
      double mean = Arrays.stream(raw).average().orElseThrow();
      w[i] = fill(cols, j -> raw[j] - mean);
    }
    return w;
  }

  /** The length of the error in y, as a share of the length of W x. */
  private static double error(double[][] w, double[] x, double[] y) {
    double errors = 0;
    double squares = 0;
    for (int i = 0; i < w.length; i++) {
      double[] row = w[i];
      double exact = IntStream.range(0, x.length).mapToDouble(j -> row[j] * x[j]).sum();
      errors += (y[i] - exact) * (y[i] - exact);
      squares += exact * exact;
    }
    return Math.sqrt(errors / squares);
  }
}
