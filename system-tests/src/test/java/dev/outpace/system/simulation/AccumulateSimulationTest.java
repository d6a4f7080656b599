package dev.outpace.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.code.accumulate.AccumulateSpec;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.SystematicRule;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** The repeat-accumulate code, which {@link SampleDesigns} lacks because it has no GF(2) form. */
class AccumulateSimulationTest {
  /** The second rule has no overhead, so decodings fail and the cluster must collect more. */
  @Test
  void itSurvivesTheSeededFaults() {
    List<Sample> samples =
        List.of(sample(1, new SystematicRule(40, 32, 0)), sample(2, new SystematicRule(0, 0, 0)));
    int exact = 0;
    for (long seed = 0; seed < 15; seed++) {
      exact += new Scenario(seed, samples, UnaryOperator.identity()).run().users.exactAnswers;
    }
    assertThat(exact).isGreaterThan(50);
  }

  private static Sample sample(long version, SystematicRule rule) {
    int rows = SampleDesigns.PARITY.rows();
    AccumulateSpec code = new AccumulateSpec(rows, 640, version);
    Design design =
        new Design(
            "accumulate-ir",
            rows,
            SampleDesigns.PARITY.edges(),
            code,
            new CyclicLayout(240),
            rule,
            null);
    return Sample.of("m", version, design, Field.INT, 9, new SplittableRandom(version));
  }
}
