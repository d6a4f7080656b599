package dev.outpace.system.simulation;

import static dev.outpace.system.simulation.Timeline.MILLI;
import static dev.outpace.system.simulation.Timeline.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coordinator.core.Edits;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.runtime.link.NodeMemory;
import dev.outpace.system.simulation.FakeReplica.Disk;
import dev.outpace.system.simulation.FakeUsers.Asked;
import dev.outpace.v1.Emulation;
import dev.outpace.v1.Fault;
import dev.outpace.v1.Terms;
import io.grpc.Status;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Two coordinators in particular situations, where nothing happens by chance. */
class ReplicationTest {
  /** Two versions of "a". The first needs every node, and any one node can answer the second. */
  private static final Sample OLD = FakeGroup.SAMPLES.get(0);

  private static final Sample NEW = FakeGroup.SAMPLES.get(2);
  private static final Terms PLAIN = Terms.getDefaultInstance();

  private final Timeline time = Timeline.exact();
  private final FakeGroup group = new FakeGroup(time, 2, FakeGroup.SAMPLES);
  private final FakeReplica first = group.replicas.get(0);
  private final FakeReplica second = group.replicas.get(1);

  @BeforeEach
  void loadTheOldVersion() {
    heal();
    await(second.load(OLD));
    time.runFor(SECOND);
  }

  @Test
  void aPartitionRefusesChangesWithTheCauseAndBothSidesAnswer() {
    first.core.inject(
        Fault.newBuilder().setKind(Fault.Kind.PARTITION).setNode("coordinator").build());
    time.runFor(3 * SECOND);
    assertThat(first.core.hearsNodes()).isFalse();
    assertThatThrownBy(() -> await(second.load(NEW)))
        .hasMessageContainingAll("Nothing was changed", "coordinator is unreachable");
    assertServes(second, OLD);

    first.core.inject(Fault.newBuilder().setKind(Fault.Kind.HEAL).build());
    group.links.isolate(0);
    time.runFor(SECOND);
    assertThatThrownBy(() -> await(first.change(null, Edits.drop("a"))))
        .hasMessageContainingAll("Nothing was changed", "coordinator-2 is unreachable");
    assertServes(first, OLD);
    assertServes(second, OLD);
  }

  @Test
  void aCoordinatorServesAfterARestartWhileTheOtherIsDead() {
    first.kill();
    second.restart(second.disk);
    time.runFor(SECOND / 2);
    assertServes(second, OLD);
  }

  @Test
  void aWipedFirstCoordinatorThatIsOnItsOwnRefusesAndCostsNoShard() {
    second.kill();
    first.restart(Disk.EMPTY);
    time.runFor(30 * SECOND);
    assertUnavailable(first);
    assertThat(group.edges).allSatisfy(edge -> assertThat(edge.disk).containsExactly(version(OLD)));
    heal();
    assertServes(first, OLD);
  }

  @Test
  void theNodesTellARestoredCoordinatorThatItIsBehindEvenAfterTheirOwnRestart() {
    Disk backup = first.disk;
    await(first.load(NEW));
    second.kill();
    group.edges.forEach(FakeEdge::kill);
    first.restart(backup);
    assertUnavailable(first);
    group.edges.forEach(FakeEdge::heal);
    time.runFor(30 * SECOND);
    assertUnavailable(first);
    assertThat(first.state()).isEqualTo("refilling");
    heal();
    assertServes(first, NEW);
  }

  @Test
  void aClusterWhoseEveryDiskIsPutBackServesTheBackup() {
    List<Disk> backups = List.of(first.disk, second.disk);
    await(first.load(NEW));
    second.kill();
    first.restart(backups.get(0));
    second.restart(backups.get(1));
    time.runFor(3 * SECOND);
    assertServes(first, OLD);
    assertServes(second, OLD);
  }

  @Test
  void aLostFileIsCopiedAgainAndOneThatIsLostEverywhereCanBeDropped() {
    second.restart(new Disk(second.disk.revision(), List.of()));
    heal();
    assertServes(second, OLD);

    first.kill();
    second.restart(new Disk(second.disk.revision(), List.of()));
    first.restart(second.disk);
    time.runFor(2 * SECOND);
    assertThatThrownBy(() -> first.core.model("a")).hasMessageContaining("on every coordinator");
    await(second.change(null, Edits.drop("a")));
    assertThatThrownBy(() -> first.core.model("a")).hasMessageContaining("There is no model");
  }

  @Test
  void aModelWhoseFileIsBeingRepairedIsAtNoMomentUnknown() {
    second.restart(new Disk(second.disk.revision(), List.of()));
    time.runUntil(
        () -> {
          if (!second.state().equals("ready")) {
            assertUnavailable(second);
          }
          return second.state().equals("ready");
        },
        2 * SECOND);
    assertServes(second, OLD);
  }

  @Test
  void aFullDiskOnTheOtherCoordinatorIsNamed() {
    second.diskFull = true;
    assertThatThrownBy(() -> await(first.load(NEW)))
        .hasMessageContainingAll("Nothing was changed", "coordinator-2 cannot hold the model");
    assertServes(first, OLD);
  }

  @Test
  void aSlowRequestForTheOldVersionEndsBeforeTheReplacementIsAcknowledged() {
    Asked slow = group.users.get(1).ask(OLD, 1, paced(60 * SECOND), 100 * SECOND, false);
    time.runFor(10 * MILLI);
    await(first.load(NEW));
    assertThat(slow.answer.getFailure().getCode()).isEqualTo(Status.Code.ABORTED.value());
  }

  @Test
  void pacedBatchesOfDifferentCoordinatorsTakeTurns() {
    group.users.get(0).ask(1, paced(100 * MILLI));
    time.runFor(MILLI);
    Asked later = answered(second, paced(100 * MILLI));
    assertThat(later.latencyNanos).isBetween(195 * MILLI, 205 * MILLI);
  }

  @Test
  void aFrozenCoordinatorGivesUpItsTurnAndOrdersItsWorkAgainAfterwards() {
    Asked held = group.users.get(0).ask(1, paced(5 * SECOND));
    time.runFor(10 * MILLI);
    first.process.freeze();
    assertThat(answered(second, paced(MILLI)).latencyNanos).isLessThan(SECOND);
    first.process.thaw();
    group.users.get(0).awaitAnswers(6 * SECOND);
    assertThat(held.answer.hasY()).isTrue();
  }

  @Test
  void twoBatchesThatEachHoldANodeThatTheOtherNeedsBothEnd() {
    int rows = OLD.model().queueRows(0);
    long job = NodeMemory.jobBytes(Arithmetic.PRIME, 2, rows, OLD.model().stepRows(), 1);
    group.edges.forEach(edge -> edge.spareBytes = job * 3 / 2);
    time.runFor(SECOND);
    group.edges.get(0).cutOff.set(0);
    group.edges.get(1).cutOff.set(1);
    group.users.forEach(users -> users.ask(1, PLAIN));
    time.runFor(10 * MILLI);
    group.edges.forEach(edge -> edge.cutOff.clear());
    group.users.forEach(users -> users.awaitAnswers(3 * SECOND));
  }

  /** Each node takes its turn for this long. */
  private static Terms paced(long turnNanos) {
    Emulation.Builder emulation = Emulation.newBuilder();
    for (int node = 0; node < FakeGroup.EDGES; node++) {
      emulation.addDelayNanos(turnNanos).addProductNanos(1);
    }
    return Terms.newBuilder().setEmulation(emulation).build();
  }

  private Asked answered(FakeReplica at, Terms terms) {
    Asked asked = group.users.get(at.index).ask(1, terms);
    group.users.get(at.index).awaitAnswers(10 * SECOND);
    return asked;
  }

  private void assertServes(FakeReplica at, Sample sample) {
    assertThat(at.core.model("a").version()).isEqualTo(version(sample));
    assertThat(answered(at, PLAIN).answer.hasY()).isTrue();
  }

  private static void assertUnavailable(FakeReplica at) {
    assertThatThrownBy(() -> at.core.model("a"))
        .isInstanceOfSatisfying(
            Refusal.class,
            refusal -> assertThat(refusal.status().getCode()).isEqualTo(Status.Code.UNAVAILABLE));
  }

  private static long version(Sample sample) {
    return sample.model().version();
  }

  private void heal() {
    group.heal();
    time.runFor(2 * SECOND);
    assertThat(group.settled()).isTrue();
  }

  private void await(CompletableFuture<Boolean> change) {
    time.runUntil(change::isDone, 10 * SECOND);
    assertThat(change.getNow(false)).as("acknowledged").isTrue();
  }
}
