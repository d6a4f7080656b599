package dev.outpace.coding.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.outpace.coding.BadInputException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DelaysTest {
  private static double[] millis(String spec) {
    Delays delays = Delays.parse(spec);
    return IntStream.range(0, 40_000).mapToDouble(n -> delays.nanos(7, n, 2)[1] / 1e6).toArray();
  }

  @ParameterizedTest
  @CsvSource({
    "exp:30ms, 30, 20.79",
    "shifted-exp:5ms:25ms, 30, 22.33",
    "pareto:10ms:3, 15, 12.6",
    "lognormal:20ms:0.5, 22.66, 20"
  })
  void hasTheMeanAndMedianOfItsDistribution(String spec, double mean, double median) {
    double[] draws = millis(spec);
    Arrays.sort(draws);
    assertThat(Arrays.stream(draws).sum() / draws.length).isCloseTo(mean, withinPercentage(2));
    assertThat(draws[draws.length / 2]).isCloseTo(median, withinPercentage(2));
    assertThat(Delays.parse(spec).spec()).isEqualTo(spec);
  }

  @Test
  void aSlowNodeStaysSlow() {
    String spec = "bursty:0us:1s:0.25:20";
    double[] draws = millis(spec);
    long slow = Arrays.stream(draws).filter(ms -> ms > 0).count();
    long slowTwice =
        IntStream.range(1, draws.length).filter(n -> draws[n] > 0 && draws[n - 1] > 0).count();
    assertThat((double) slow / draws.length).isBetween(0.22, 0.28);
    assertThat((double) slowTwice / slow).isGreaterThan(0.94);
    assertThat(Delays.parse(spec).spec()).isEqualTo(spec);
  }

  @Test
  void dependsOnSeedRequestAndNodeAlone() {
    long[] first = Delays.parse("exp:30ms").nanos(1, 5, 3);
    Delays again = Delays.parse("exp:30ms");
    assertThat(again.nanos(1, 5, 8)).startsWith(first).doesNotHaveDuplicates();
    assertThat(again.nanos(2, 5, 3)).doesNotContain(first);
    assertThat(again.nanos(1, 6, 3)).doesNotContain(first);
  }

  @Test
  void aTraceIsScaledAndStartsOver() {
    Delays trace = Delays.trace(new double[][] {{1, 2, 3}, {4, 5, 6}}, 0.5);
    assertThat(trace.nanos(0, 3, 2)).containsExactly(2_000_000, 2_500_000);
    assertThatThrownBy(() -> trace.nanos(0, 0, 4)).hasMessageContaining("3 columns");
    assertThatThrownBy(() -> Delays.trace(new double[][] {{1, -2}}, 1))
        .hasMessageContaining("Row 1, column 2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "exp", "exp:30", "exp:-1ms", "gauss:1ms", "pareto:1ms:NaN", "none:1"})
  void refusesWhatItCannotRead(String spec) {
    assertThatThrownBy(() -> Delays.parse(spec)).isInstanceOf(BadInputException.class);
  }
}
