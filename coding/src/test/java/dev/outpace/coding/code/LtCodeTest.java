package dev.outpace.coding.code;

import static dev.outpace.coding.code.CodeChecks.assertDecodes;
import static dev.outpace.coding.code.CodeChecks.sample;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LtCodeTest {
  @ParameterizedTest
  @EnumSource
  void succeedsExactlyWhenGaussianEliminationWould(Arithmetic arithmetic) {
    Random random = new Random(1);
    int failures = 0;
    int beyondPeeling = 0;
    for (int trial = 0; trial < 1500; trial++) {
      int k = 1 + random.nextInt(trial % 20 == 0 ? 200 : 50);
      double zeta = Math.pow(10, -0.1 - 4 * random.nextDouble());
      CodeSpec.Lt spec = new CodeSpec.Lt(k, 2 * k + 12, 1 + random.nextInt(k), zeta, trial);
      Code code = Codes.of(spec, arithmetic);
      int[] symbols = sample(spec.symbols(), k + trial % 12, random);
      Matrix generator = code.encode(CodeChecks.identity(arithmetic, k), symbols);
      if (CodeChecks.rank(generator) == k) {
        assertDecodes(code, arithmetic.random(k, 1 + random.nextInt(4), random), symbols);
        beyondPeeling += new Peeler(new LtGraph(spec)).peel(symbols).inactive().length > 0 ? 1 : 0;
      } else {
        assertThat(code.plan(symbols)).as("%s", spec).isEmpty();
        failures++;
      }
    }
    assertThat(failures).isGreaterThan(100);
    assertThat(beyondPeeling).isGreaterThan(500);
  }
}
