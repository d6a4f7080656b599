package dev.outpace.coordinator.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coordinator.core.batch.Emulator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StepsTest {
  @ParameterizedTest
  @CsvSource({"500,10", "2000,20", "10000,100", "50000,100", "500000,312"})
  void aStepIsAHundredthOfAShortWAndGrowsOnlyWithALongQueue(int rows, int step) {
    FakeCluster cluster =
        new FakeCluster(FakeCluster.uncoded(rows, 5), 3, 1, 1L << 30, Emulator.NONE);

    assertThat(cluster.model.stepRows()).isEqualTo(step);
  }
}
