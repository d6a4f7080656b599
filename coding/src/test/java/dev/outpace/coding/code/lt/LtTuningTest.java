package dev.outpace.coding.code.lt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.code.Textbook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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

  @ParameterizedTest
  @CsvSource({
    "1, 1, 2, 3",
    "2, 2, 2, 9",
    "31, 8, 2, 12",
    "60, 17, 2, 20",
    "40, 40, 4, 10",
    "50, 12, 16, 60"
  })
  void agreesWithTheFormulaAsPrinted(int k, int spike, int q, int overhead) {
    double expected = Textbook.failureBound(new RobustSoliton(k, spike, 0.01), q, overhead);
    assertThat(expected).isLessThan(1);
    assertThat(new FailureBound(k, q).at(spike, 0.01, overhead))
        .isCloseTo(expected, withinPercentage(1e-4));
  }

  @ParameterizedTest
  @ValueSource(ints = {50, 64, 101, 500, 1009, 5000, 15_000, 100_000})
  void meetsTheTargetAndRaisesTheOverheadOnlyWhereItMust(int k) {
    int usual = LtTuning.defaultOverhead(k);
    LtTuning tuning = LtTuning.choose(k, usual, 2).orElseThrow();
    assertThat(new FailureBound(k, 2).at(tuning.spike(), tuning.zeta(), tuning.overhead()))
        .isLessThanOrEqualTo(1e-5);
    if (k > 100) {
      assertThat(tuning.overhead()).isEqualTo(usual);
    } else {
      assertThat(tuning.overhead()).isGreaterThan(usual);
      assertThat(LtTuning.candidates(k, tuning.overhead() - 1, 2)).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 10, 30})
  void findsNoCodeForTinyModels(int k) {
    assertThat(LtTuning.choose(k, LtTuning.defaultOverhead(k), 2)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 1e-3, 1e-9, 1e-12})
  void meetsOtherTargets(double target) {
    LtTuning tuning = LtTuning.choose(10_000, 2000, 2, target).orElseThrow();
    assertThat(new FailureBound(10_000, 2).at(tuning.spike(), tuning.zeta(), 2000))
        .isBetween(target / 10_000, target);
    assertThat(LtTuning.candidates(10_000, 2000, 2, target)).contains(tuning);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1, -1, Double.NaN})
  void refusesATargetThatIsNoProbability(double target) {
    assertThatThrownBy(() -> LtTuning.choose(100, 20, 2, target))
        .isInstanceOf(BadInputException.class);
  }
}
