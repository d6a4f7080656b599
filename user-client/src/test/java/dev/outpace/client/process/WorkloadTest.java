package dev.outpace.client.process;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.client.files.MatrixFiles;
import dev.outpace.coding.numbers.Field;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class WorkloadTest {
  private static final int ROWS = 9;
  private static final int COLS = 70;

  @ParameterizedTest
  @EnumSource(Field.class)
  void acceptsTheProductAndNoticesAnyWrongEntry(Field field) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    double[][] columns = new double[COLS][ROWS];
    for (double[] column : columns) {
      Arrays.setAll(
          column,
          row ->
              field == Field.REAL
                  ? random.nextGaussian()
                  : random.nextInt(field == Field.GF2 ? 2 : 99));
    }
    Workload workload =
        Workload.from(Workload.of(MatrixFiles.ofColumns(columns), field, random).toMessage());
    Set<String> vectors = new HashSet<>();
    for (int row = 0; row < ROWS; row++) {
      Workload.Question question = workload.draw(random);
      double[] x = new double[COLS];
      question.writeTo(x);
      double[] y = times(columns, x, field);

      assertThat(vectors.add(Arrays.toString(x))).as("the vector is new").isTrue();
      assertThat(question.flaw(y)).isEmpty();
      y[row] = field == Field.GF2 ? 1 - y[row] : y[row] + 1;
      assertThat(question.flaw(y).orElseThrow()).startsWith("Row " + (row + 1));
    }
  }

  private static double[] times(double[][] columns, double[] x, Field field) {
    double[] y = new double[ROWS];
    for (int row = 0; row < ROWS; row++) {
      for (int col = 0; col < COLS; col++) {
        y[row] += columns[col][row] * x[col];
      }
      y[row] = field == Field.GF2 ? y[row] % 2 : y[row];
    }
    return y;
  }
}
