package dev.outpace.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.system.simulation.FakeResize.Bug;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The real order of a resize, on real cores over a fake network; see {@link Seeds}. */
class ResizeSimulationTest {
  @Test
  void everyModelStaysServedAndAnotherRunFinishesTheJob() {
    long[] seeds = Seeds.chosen(12);
    long killed = 0;
    long finished = 0;
    long overtaken = 0;
    long answers = 0;
    for (long seed : seeds) {
      ResizeScenario done = run(seed, Bug.NONE);
      killed += done.killedRuns;
      finished += done.finishedRuns;
      overtaken += done.overtakenLoads;
      answers += done.cluster.coordinators.stream().mapToInt(at -> at.users().exactAnswers).sum();
    }
    if (!Seeds.replaying()) {
      // Kills and races that never happened would prove nothing.
      assertThat(killed).isGreaterThan(seeds.length);
      assertThat(finished).isGreaterThan(seeds.length / 2);
      assertThat(overtaken).isGreaterThan(seeds.length / 20);
      assertThat(answers).isGreaterThan(30L * seeds.length);
    }
  }

  /** In these seeds, a move or a load comes after a node has dialled only one coordinator. */
  @ParameterizedTest
  @ValueSource(longs = {67, 604, 2740})
  void noModelLandsOnANodeThatOneCoordinatorLacks(long seed) {
    assertThat(run(seed, Bug.NONE).finishedRuns).isPositive();
  }

  @Test
  void catchesNodesThatAreStoppedUnderARequest() {
    assertCaught(Bug.STOPS_NODES_IN_USE, "a failed request");
  }

  @Test
  void catchesAMoveThatUndoesALoad() {
    assertCaught(Bug.REPLACES_WHATEVER_IS_THERE, "a load that was undone");
  }

  private static void assertCaught(Bug bug, String how) {
    assertThatThrownBy(
            () -> {
              for (long seed = 0; seed < 200; seed++) {
                run(seed, bug);
              }
            })
        .rootCause()
        .hasMessageContaining(how);
  }

  private static ResizeScenario run(long seed, Bug bug) {
    return Seeds.run(seed, unused -> new ResizeScenario(seed, bug).run());
  }
}
