package dev.outpace.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.v1.FromEdge;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;

/** The real coordinator and edge cores over a fake network; see {@link Seeds}. */
class SimulationTest {
  private static final List<Sample> SAMPLES =
      Sample.all(SampleDesigns.ALL, new SplittableRandom(0));

  @Test
  void everyAnswerIsExactAndHealingBringsProgress() {
    long[] seeds = Seeds.chosen(2000);
    long exact = 0;
    long refused = 0;
    long quarantines = 0;
    long queued = 0;
    for (long seed : seeds) {
      Scenario done = run(seed, SAMPLES, UnaryOperator.identity());
      exact += done.users.exactAnswers;
      refused += done.users.refusals;
      queued += done.users.queuedAnswers;
      quarantines += done.quarantinesSeen;
    }
    if (Seeds.replaying()) {
      return;
    }
    // Faults that never bit would prove nothing.
    assertThat(exact).isGreaterThan(10L * seeds.length);
    assertThat(refused).isGreaterThan(seeds.length);
    assertThat(quarantines).isGreaterThan(seeds.length);
    assertThat(queued).isGreaterThan(seeds.length);
  }

  @Test
  void aSeedReplaysExactly() {
    long first = run(7, SAMPLES, UnaryOperator.identity()).time.fingerprint();
    assertThat(run(7, SAMPLES, UnaryOperator.identity()).time.fingerprint()).isEqualTo(first);
    assertThat(run(8, SAMPLES, UnaryOperator.identity()).time.fingerprint()).isNotEqualTo(first);
  }

  @Test
  void catchesAResultCheckWhoseSecretIsAllZeros() {
    List<Sample> unchecked = Sample.all(SampleDesigns.ALL, new ZeroSecret());
    assertThatThrownBy(() -> runMany(unchecked, UnaryOperator.identity()))
        .rootCause()
        .hasMessageContaining("a wrong answer");
  }

  @Test
  void catchesANodeWhoseReportsHideLostProducts() {
    UnaryOperator<FromEdge> forgetful =
        message -> {
          FromEdge.Builder changed = message.toBuilder();
          if (message.hasReport()) {
            changed.getReportBuilder().getJobsBuilderList().forEach(job -> job.setSentRows(0));
          }
          return changed.build();
        };
    assertThatThrownBy(() -> runMany(SAMPLES, forgetful))
        .rootCause()
        .hasMessageContaining("requests that hang");
  }

  private static void runMany(List<Sample> samples, UnaryOperator<FromEdge> plantedBug) {
    for (long seed = 0; seed < 200; seed++) {
      run(seed, samples, plantedBug);
    }
  }

  private static Scenario run(long seed, List<Sample> samples, UnaryOperator<FromEdge> plantedBug) {
    return Seeds.run(seed, unused -> new Scenario(seed, samples, plantedBug).run());
  }

  private static final class ZeroSecret implements RandomGenerator {
    @Override
    public long nextLong() {
      return 0;
    }

    @Override
    public int nextInt(int bound) {
      return 0;
    }
  }
}
