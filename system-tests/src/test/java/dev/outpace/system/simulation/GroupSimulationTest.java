package dev.outpace.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.system.simulation.FakePeerLinks.Tamperer;
import dev.outpace.v1.ReplicaState;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Several real coordinator cores and their nodes over a fake network; see {@link Seeds}. */
class GroupSimulationTest {
  @Test
  void noAnswerIsStaleNoModelIsLostAndHealingBringsAgreement() {
    holdToThePromises(Seeds.chosen(40));
  }

  @Tag("slow")
  @Test
  void thePromisesHoldForManyMoreSeeds() {
    holdToThePromises(LongStream.range(1000, 2000).toArray());
  }

  private static void holdToThePromises(long[] seeds) {
    long answers = 0;
    long acknowledged = 0;
    long refused = 0;
    long undecided = 0;
    long wipes = 0;
    long restores = 0;
    for (long seed : seeds) {
      GroupScenario done = run(seed, Tamperer.NONE);
      answers += done.group.users.stream().mapToInt(users -> users.exactAnswers).sum();
      acknowledged += done.history.acknowledged();
      refused += done.history.refused();
      undecided += done.history.undecided();
      wipes += done.faults.wipes;
      restores += done.faults.restores;
    }
    if (!Seeds.replaying()) {
      // Faults that never bit would prove nothing.
      assertThat(answers).isGreaterThan(30L * seeds.length);
      assertThat(acknowledged).isGreaterThan(4L * seeds.length);
      assertThat(refused).isGreaterThan(seeds.length / 2);
      assertThat(undecided).isGreaterThan(seeds.length / 2);
      assertThat(wipes).isGreaterThan(seeds.length);
      assertThat(restores).isGreaterThan(seeds.length / 2);
    }
  }

  /** In this seed the writer is wiped while the other's disk is ahead of what that has said. */
  @Test
  void aRevisionThatIsStillBeingStoredIsNotOverruled() {
    run(2132, Tamperer.NONE);
  }

  @Test
  void aSeedReplaysExactly() {
    assertThat(fingerprint(7)).isEqualTo(fingerprint(7)).isNotEqualTo(fingerprint(8));
  }

  private static long fingerprint(long seed) {
    return run(seed, Tamperer.NONE).group.time.fingerprint();
  }

  @Test
  void catchesAStaleReadWhenTheWriterTakesTheOthersAgreementForGranted() {
    Tamperer agreeing =
        (state, receiver) ->
            receiver.index == 0
                    && state.getRevision().getId().getNumber() > 0
                    && state.getRevision().getId().getNumber() <= receiver.disk.number()
                ? state.toBuilder().setRevision(receiver.disk.revision()).setMoving(false).build()
                : state;
    assertCaught("a stale read", agreeing);
  }

  @Test
  void catchesAStaleReadWhenRequestsInFlightAreNotWaitedFor() {
    Tamperer hasty = (state, receiver) -> state.toBuilder().setDraining(false).build();
    assertCaught("a stale read", hasty);
  }

  @Test
  void catchesALostModelWhenAWipedWriterTakesTheClusterForNew() {
    Tamperer blank =
        (state, receiver) ->
            receiver.index == 0 && receiver.disk.number() == 0
                ? ReplicaState.newBuilder(state).clearRevision().build()
                : state;
    assertCaught("a lost model", blank);
  }

  private static void assertCaught(String how, Tamperer peers) {
    assertThatThrownBy(
            () -> {
              for (long seed = 0; seed < 500; seed++) {
                run(seed, peers);
              }
            })
        .rootCause()
        .hasMessageContaining(how);
  }

  private static GroupScenario run(long seed, Tamperer peers) {
    return Seeds.run(
        seed,
        unused -> {
          GroupScenario scenario = new GroupScenario(seed);
          scenario.group.links.tamperer = peers;
          return scenario.run();
        });
  }
}
