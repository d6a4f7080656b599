package dev.outpace.coding.code;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LtTuningTest {
  @ParameterizedTest
  @CsvSource({
    "100, 20, 0.01, 20, 8.300, 3.20627e-3",
    "5000, 220, 0.01, 1000, 16.774, 8.756e-6",
    "10000, 210, 0.0001, 2000, 21.877, 3.855e-8",
    "10000, 220, 0.01, 2000, 18.026, 3.956e-6"
  })
  void matchesReferenceValues(
      int k, int spike, double zeta, int overhead, double meanDegree, double bound) {
    assertThat(new RobustSoliton(k, spike, zeta).meanDegree())
        .isCloseTo(meanDegree, withinPercentage(0.01));
    assertThat(new FailureBound(k, 2).at(spike, zeta, overhead))
        .isCloseTo(bound, withinPercentage(0.02));
  }

  @Test
  void choosesThePapersDistributionAtItsSize() {
    assertThat(LtTuning.choose(10_000, LtTuning.defaultOverhead(10_000), 2))
        .contains(new LtTuning(220, 0.01, 2000));
    assertThat(LtTuning.candidates(10_000, 2000, 2))
        .contains(new LtTuning(220, 0.01, 2000), new LtTuning(210, 0.0001, 2000));
  }
}
