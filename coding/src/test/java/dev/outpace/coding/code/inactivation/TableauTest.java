package dev.outpace.coding.code.inactivation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.code.CodeChecks;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The widths lie on both sides of where a system is split in halves. */
class TableauTest {
  @ParameterizedTest
  @CsvSource({
    "BINARY, 2",
    "BINARY, 512",
    "BINARY, 513",
    "BINARY, 1100",
    "PRIME, 16",
    "PRIME, 17",
    "PRIME, 150"
  })
  void invertsExactlyTheSystemsOfFullRank(Arithmetic arithmetic, int cols) {
    Matrix system = arithmetic.random(cols + 30, cols, new Random(1));
    system.copyRows(1, system, 0, 1);
    Tableau.Solution solution = Tableau.invert(system.rowRange(0, system.rows()));
    Matrix square = arithmetic.zeros(cols, cols);
    for (int i = 0; i < cols; i++) {
      square.copyRows(i, system, solution.rows()[i], 1);
    }
    assertThat(solution.inverse().times(square)).isEqualTo(CodeChecks.identity(arithmetic, cols));
    for (int repeated : new int[] {1, cols - 1}) {
      Matrix dependent = system.rowRange(0, system.rows());
      dependent.copyColumns(repeated, system, 0, 1);
      Tableau.Solution partial = Tableau.invert(dependent);
      assertThat(partial.inverse()).isNull();
      assertThat(partial.rows()).hasSize(cols - 1);
    }
  }
}
