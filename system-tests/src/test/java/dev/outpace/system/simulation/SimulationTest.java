package dev.outpace.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coordinator.core.batch.BatchPath;
import dev.outpace.system.simulation.Scenario.Turn;
import dev.outpace.v1.FromEdge;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** The real coordinator and edge cores over a fake network; see {@link Seeds}. */
class SimulationTest {
  private static final int USUAL_SEEDS = 2000;
  private static final List<Sample> SAMPLES =
      Sample.all(SampleDesigns.ALL, new SplittableRandom(0));

  @Test
  void everyAnswerIsExactAndHealingBringsProgress() {
    long[] seeds = Seeds.chosen(USUAL_SEEDS);
    LongAdder exact = new LongAdder();
    LongAdder refused = new LongAdder();
    LongAdder quarantines = new LongAdder();
    LongAdder queued = new LongAdder();
    Set<Turn> taken = ConcurrentHashMap.newKeySet();
    LongStream.of(seeds)
        .parallel()
        .forEach(
            seed -> {
              Scenario done = run(seed, SAMPLES, UnaryOperator.identity());
              exact.add(done.users.exactAnswers);
              refused.add(done.users.refusals);
              queued.add(done.users.queuedAnswers);
              quarantines.add(done.quarantinesSeen);
              taken.addAll(done.turns);
            });

    if (Seeds.replaying()) {
      return;
    }
    // Faults that never bit would prove nothing.
    assertThat(exact.sum()).isGreaterThan(10L * seeds.length);
    assertThat(refused.sum()).isGreaterThan(seeds.length);
    assertThat(quarantines.sum()).isGreaterThan(seeds.length);
    assertThat(queued.sum()).isGreaterThan(seeds.length);
    // The rarest turns come once in some hundred seeds.
    if (seeds.length >= USUAL_SEEDS) {
      assertThat(everyTurn())
          .as("turns that no batch took")
          .filteredOn(turn -> !taken.contains(turn))
          .isEmpty();
    }
  }

  /** Each path under each policy that can take it. Hedged rows need no decoding. */
  private static List<Turn> everyTurn() {
    List<Turn> turns = new ArrayList<>(List.of(new Turn(BatchPath.LIMIT_RAISED, "hedged")));
    for (BatchPath path : EnumSet.complementOf(EnumSet.of(BatchPath.SHARED_AFRESH))) {
      turns.add(new Turn(path, "quotas"));
      if (path != BatchPath.LIMIT_RAISED) {
        turns.add(new Turn(path, "all"));
      }
    }
    return turns;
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
