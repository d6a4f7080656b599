package dev.outpace.coding.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.outpace.coding.scheme.DecodeSite;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LowerBoundTest {
  /** The theorems as printed: every product's time in order, and every p tried. */
  private static double byEnumeration(Setting setting, long[] delays) {
    int rows = setting.rows();

    double[] times =
        IntStream.range(0, setting.edges())
            .boxed()
            .flatMapToDouble(
                node ->
                    IntStream.rangeClosed(1, (int) Math.round(setting.usableStorage(node) * rows))
                        .mapToDouble(
                            count -> (double) delays[node] + count * setting.productNanos(node)))
            .sorted()
            .toArray();
    int diversity = Math.min(setting.edges(), setting.users());
    if (setting.decodeAt() == DecodeSite.EDGE) {
      return (times[rows - 1] + setting.transmissionNanos() * rows / diversity) / 1e6;
    }
    int[] copies = new int[rows];
    double best = Double.POSITIVE_INFINITY;
    for (int p = 1; p <= times.length; p++) {
      copies[p % rows]++;
      if (p >= rows) {
        double sends = Arrays.stream(copies).mapToDouble(m -> 1.0 / Math.min(m, diversity)).sum();
        best = Math.min(best, times[p - 1] + sends * setting.transmissionNanos());
      }
    }
    return best / 1e6;
  }

  @Test
  void followsEachNodesOwnStorage() {
    for (DecodeSite site : DecodeSite.values()) {
      Setting setting =
          Setting.PAPER
              .withRows(100)
              .withStorage(List.of(0.6, 0.6, 0.3, 0.2, 0.0))
              .withDecodeAt(site);
      for (int draw = 0; draw < 100; draw++) {
        long[] delays = setting.delayNanos(1, draw);
        assertThat(LowerBound.of(setting).millis(delays))
            .isCloseTo(byEnumeration(setting, delays), within(1e-9));
      }
    }
  }

  @Test
  void equalsTheTheoremsByEnumeration() {
    Random random = new Random(1);
    for (int trial = 0; trial < 400; trial++) {
      Setting setting =
          Setting.PAPER
              .withRows(10 * (1 + random.nextInt(8)))
              .withEdges(2 + random.nextInt(7))
              .withUsers(1 + random.nextInt(10))
              .withDelays(Delays.exponential(Duration.ofNanos(20_000L * random.nextInt(4))))
              .withSpeeds(random.nextBoolean() ? List.of() : List.of(0.3, 2.0))
              .withHardware(new Hardware(Math.pow(10, 5.5 + 2 * random.nextDouble()), 2.7e9, 50, 2))
              .withDecodeAt(trial % 4 == 0 ? DecodeSite.EDGE : DecodeSite.USER);
      long[] delays = setting.delayNanos(trial, 0);
      assertThat(LowerBound.of(setting).millis(delays))
          .as("%s", setting)
          .isCloseTo(byEnumeration(setting, delays), withinPercentage(1e-7));
    }
  }
}
