package dev.outpace.client.process;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.client.MatrixSource;
import dev.outpace.client.files.MatrixFiles;
import dev.outpace.client.link.Reply;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.numbers.RowQuantizer;
import dev.outpace.coding.numbers.Scaling;
import dev.outpace.v1.Trace;
import dev.outpace.v1.UserNote.Verdict;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class UserWorkloadTest {
  private static final int ROWS = 67;
  private static final int COLS = 70;
  private static final int USERS = 3;

  private final SplittableRandom random = new SplittableRandom(1);

  @ParameterizedTest
  @EnumSource(Field.class)
  void acceptsTheProductAndNoticesAnyWrongEntry(Field field) throws IOException {
    MatrixSource source = randomMatrix(field);
    Matrix w = field.arithmetic().zeros(ROWS, COLS);
    RowQuantizer quantizer = new RowQuantizer(field, ROWS, COLS);
    source.read(
        (row, values) -> {
          quantizer.put(row, values, w, row);
          return true;
        });
    Scaling scaling = quantizer.finish();
    UserWorkload workload = UserWorkload.from(UserWorkload.of(source, field, random).toMessage());
    int lanes = workload.usualLanes(scaling, random);
    int order = field.arithmetic().order();
    Set<Matrix> sent = new HashSet<>();
    for (int row = 0; row < ROWS; row++) {
      Vectors vectors = workload.draw(scaling, USERS, lanes, random);
      Matrix y = vectors.x().timesTransposed(w);

      assertThat(sent.add(vectors.x())).as("the vectors are new").isTrue();
      assertThat(judge(vectors, y).getStatus()).isEqualTo(Verdict.Status.OK);
      assertThat(judge(vectors, y.rowRange(0, 1)).getStatus()).isEqualTo(Verdict.Status.WRONG);
      int lane = (row % USERS + 1) * lanes - 1;
      int error = field == Field.REAL ? order / 4 : 1;
      y.set(lane, row, (int) (((long) y.get(lane, row) + error) % order));
      assertThat(judge(vectors, y).getStatus()).isEqualTo(Verdict.Status.WRONG);
      assertThat(judge(vectors, y).getError()).startsWith("Row " + (row + 1) + " ");
    }
  }

  private static Verdict judge(Vectors vectors, Matrix y) {
    Reply reply = new Reply(y, Trace.getDefaultInstance(), "none", 0, 0, 9);
    return new Exchange(vectors, ROWS, false, 1, 2, 9, reply, null).judge(0);
  }

  private MatrixSource randomMatrix(Field field) {
    double[][] columns = new double[COLS][ROWS];
    int bound = field == Field.GF2 ? 2 : 9_000_000;
    for (double[] column : columns) {
      Arrays.setAll(
          column, row -> field == Field.REAL ? random.nextGaussian() : random.nextInt(bound));
    }
    return MatrixFiles.ofColumns(columns);
  }
}
