package dev.outpace.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coordinator.core.batch.BatchPath;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** {@link SimulationTest} for private models, under the eyes of {@link CuriousNodes}. */
class PrivateSimulationTest {
  private static final int USUAL_SEEDS = 200;
  private static final List<Sample> SAMPLES =
      Sample.all(SampleDesigns.PRIVATE, new SplittableRandom(0));

  @Test
  void everyAnswerIsExactAndNoNodeGetsMoreThanItsShare() {
    long[] seeds = Seeds.chosen(USUAL_SEEDS);
    LongAdder exact = new LongAdder();
    LongAdder repeated = new LongAdder();
    Set<BatchPath> taken = ConcurrentHashMap.newKeySet();
    LongStream.of(seeds)
        .parallel()
        .forEach(
            seed -> {
              Scenario done = run(seed, new SplittableRandom(~seed));
              exact.add(done.users.exactAnswers);
              repeated.add(done.curious.repeatedShares);
              done.turns.forEach(turn -> taken.add(turn.path()));
            });
    if (Seeds.replaying()) {
      return;
    }
    assertThat(exact.sum()).isGreaterThan(5L * seeds.length);
    assertThat(repeated.sum()).isGreaterThan(seeds.length / 10);
    assertThat(taken)
        .contains(
            BatchPath.SHARED_AFRESH,
            BatchPath.LIMIT_RAISED,
            BatchPath.ATTEMPT_AS_PLANNED,
            BatchPath.ATTEMPT_FAILED,
            BatchPath.LEFT_TO_USERS,
            BatchPath.PRODUCTS_WERE_WRONG,
            BatchPath.GIVEN_UP);
  }

  @Test
  void catchesMasksThatAreAllZeros() {
    assertThatThrownBy(() -> LongStream.range(0, 50).forEach(seed -> run(seed, () -> 0)))
        .rootCause()
        .hasMessageContaining("a share that has been sent before");
  }

  private static Scenario run(long seed, RandomGenerator masks) {
    return Seeds.run(
        seed, unused -> new Scenario(seed, SAMPLES, UnaryOperator.identity(), masks).run());
  }
}
