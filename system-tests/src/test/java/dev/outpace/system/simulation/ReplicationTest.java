package dev.outpace.system.simulation;

import static dev.outpace.system.simulation.Timeline.MILLI;
import static dev.outpace.system.simulation.Timeline.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coordinator.core.CatalogEdits;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.replicas.RevisionRules;
import dev.outpace.runtime.link.NodeMemory;
import dev.outpace.system.simulation.FakeFolder.Disk;
import dev.outpace.system.simulation.FakeUsers.Asked;
import dev.outpace.v1.Emulation;
import dev.outpace.v1.Fault;
import dev.outpace.v1.Revision;
import dev.outpace.v1.RevisionId;
import dev.outpace.v1.Terms;
import io.grpc.Status;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two coordinators in particular situations, where nothing happens by chance. */
class ReplicationTest {
  /** Two versions of "a". The first needs every node, and any one node can answer the second. */
  private static final Sample OLD = FakeGroup.SAMPLES.get(0);

  private static final Sample NEW = FakeGroup.SAMPLES.get(2);
  private static final Sample OTHER = FakeGroup.SAMPLES.get(1);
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
    assertThatThrownBy(() -> await(first.change(null, CatalogEdits.drop("a"))))
        .hasMessageContainingAll("Nothing was changed", "coordinator-2 is unreachable");
    assertServes(first, OLD);
    assertServes(second, OLD);
  }

  @Test
  void aCoordinatorServesAfterARestartWhileTheOtherIsDead() {
    first.kill();
    second.restart(second.folder.disk);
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
    Disk backup = first.folder.disk;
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
    List<Disk> backups = List.of(first.folder.disk, second.folder.disk);
    await(first.load(NEW));
    second.kill();
    first.restart(backups.get(0));
    second.restart(backups.get(1));
    time.runFor(3 * SECOND);
    assertServes(first, OLD);
    assertServes(second, OLD);
  }

  @Test
  void aLoadWhoseFileGivesWayToARestoredCatalogueEndsAndCanBeRepeated() {
    Disk before = first.folder.disk;
    Revision later =
        RevisionRules.successor(before.catalog(), before.number() + 2, 7, true)
            .setConfirmed(true)
            .build();
    CompletableFuture<Boolean> load = second.load(NEW);
    time.runUntil(() -> second.folder.disk.number() > before.number(), SECOND);
    first.restart(before.withCatalog(later));
    // So the first cannot copy the file before the second lets go of it.
    first.core.inject(
        Fault.newBuilder()
            .setKind(Fault.Kind.PARTITION)
            .setNode("coordinator")
            .setDirection(Fault.Direction.INBOUND)
            .build());
    time.runFor(SECOND);
    first.core.inject(Fault.newBuilder().setKind(Fault.Kind.HEAL).build());

    assertThatThrownBy(() -> await(load)).hasMessageContainingAll("not acknowledged", "overtaken");
    heal();
    assertServes(second, OLD);
    Sample again = FakeGroup.SAMPLES.get(8);
    await(second.load(again));
    assertServes(first, again);
  }

  @Test
  void aLostFileIsCopiedAgainAndOneThatIsLostEverywhereCanBeDropped() {
    second.restart(second.folder.disk.without("a"));
    heal();
    assertServes(second, OLD);

    first.kill();
    second.restart(second.folder.disk.without("a"));
    first.restart(second.folder.disk);
    time.runFor(2 * SECOND);
    assertThatThrownBy(() -> first.core.model("a")).hasMessageContaining("on every coordinator");
    await(second.change(null, CatalogEdits.drop("a")));
    assertThatThrownBy(() -> first.core.model("a")).hasMessageContaining("There is no model");
  }

  @Test
  void aModelWhoseFileIsBeingRepairedIsAtNoMomentUnknown() {
    second.restart(second.folder.disk.without("a"));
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
    second.folder.full = true;
    assertThatThrownBy(() -> await(first.load(NEW)))
        .hasMessageContainingAll("Nothing was changed", "coordinator-2 cannot hold the model");
    assertServes(first, OLD);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aRequestInFlightKeepsItsVersionAndHoldsUpNoChange(int coordinators) {
    group.restartAs(coordinators);
    time.runFor(2 * SECOND);
    FakeUsers users = group.users.get(coordinators - 1);
    Asked slow = users.ask(OLD, 1, paced(20 * SECOND), 100 * SECOND, true);
    time.runFor(10 * MILLI);
    await(first.load(NEW));
    Asked late = users.ask(OLD, 1, PLAIN, SECOND, false);
    await(first.change(null, CatalogEdits.drop("a")));
    assertThat(slow.answer).isNull();
    users.awaitAnswers(30 * SECOND);
    assertThat(slow.answer.hasY()).isTrue();
    assertThat(late.answer.getFailure().getCode()).isEqualTo(Status.Code.ABORTED.value());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFileThatWasLostBeforeATimeAloneIsCopiedBackAfterIt(boolean removed) {
    Disk disk = first.folder.disk;
    first.folder.disk = removed ? disk.without("a") : disk.withDamaged("a");
    restartAs(1);
    assertThatThrownBy(() -> first.core.model("a")).hasMessageContaining("other coordinators");
    await(first.load(OTHER));
    restartAs(2);
    assertServes(first, OLD);
    assertThat(second.core.model("b").version()).isEqualTo(version(OTHER));
  }

  @Test
  void whatUsersChangedAloneIsChangedOnTheOtherToo() {
    await(first.load(OTHER));
    restartAs(1);
    await(first.load(NEW));
    await(first.change(null, CatalogEdits.drop("b")));
    restartAs(2);
    assertServes(second, NEW);
    assertThat(second.folder.disk.sound()).containsOnlyKeys("a");
    assertThat(second.folder.disk.aside()).isEmpty();
  }

  @Test
  void aRestoredCoordinatorDoesNotServeAloneWhatTheOthersHaveReplaced() {
    Disk backup = first.folder.disk;
    await(first.load(NEW));
    first.folder.disk = backup;
    restartAs(1);
    assertThat(first.state()).isEqualTo("outdated");
    assertThatThrownBy(() -> first.core.model("a")).hasMessageContaining("as many --coordinators");
    assertThatThrownBy(() -> await(first.change(null, CatalogEdits.drop("a"))))
        .hasMessageContainingAll("Nothing was changed", "as many --coordinators");
    restartAs(2);
    assertServes(first, NEW);
  }

  @Test
  void withoutItsCatalogueItGoesOnAloneAndTheOtherSetsItsFileAside() {
    Disk backup = first.folder.disk;
    await(first.load(NEW));
    first.folder.disk = backup.withCatalog(Revision.getDefaultInstance());
    restartAs(1);
    assertServes(first, OLD);
    await(first.load(OTHER));

    group.restartAs(2);
    first.kill();
    time.runFor(3 * SECOND);
    assertUnavailable(second);
    heal();
    assertServes(second, OLD);
    assertThat(second.folder.disk.aside()).containsExactly(version(NEW));
  }

  /** With a full disk, the first cannot even record that the second has copied its revision. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRestoredCoordinatorDoesNotUndoWhatItDidAloneAndAnotherHasCopied(boolean takenAlone) {
    restartAs(1);
    if (takenAlone) {
      await(first.load(OTHER));
    }
    Disk backup = first.folder.disk;
    await(first.load(NEW));
    group.restartAs(2);
    first.folder.full = true;
    time.runFor(2 * SECOND);
    assertServes(second, NEW);

    first.folder.disk = backup;
    group.edges.forEach(FakeEdge::kill);
    group.restartAs(1);
    assertUnavailable(first);
    time.runFor(3 * SECOND);

    assertThat(first.state()).isEqualTo("outdated");
    restartAs(2);
    assertServes(first, NEW);
  }

  @Test
  void aBackupIsServedAtOnceInAClusterThatNeverHadOtherCoordinators() {
    foundAlone();
    Disk backup = first.folder.disk;
    await(first.load(NEW));

    first.restart(backup);

    assertThat(first.core.model("a").version()).isEqualTo(version(OLD));
    time.runFor(2 * SECOND);
    assertServes(first, OLD);
    await(first.load(OTHER));
  }

  @Test
  void aBackupFromBeforeOthersJoinedIsInDoubtFromTheFirstNodeOn() {
    foundAlone();
    Disk backup = first.folder.disk;
    restartAs(2);
    await(first.load(NEW));
    first.folder.disk = backup;
    group.restartAs(1);
    List<FakeEdge> late = group.edges.subList(1, FakeGroup.EDGES);
    late.forEach(FakeEdge::kill);

    time.runFor(SECOND / 2);
    assertUnavailable(first);
    late.forEach(FakeEdge::heal);
    time.runFor(SECOND / 2);

    assertThat(first.state()).isEqualTo("outdated");
  }

  /** Begins again from empty disks, with one coordinator and the old version. */
  private void foundAlone() {
    group.edges.forEach(FakeEdge::wipe);
    group.replicas.forEach(replica -> replica.folder.disk = Disk.EMPTY);
    restartAs(1);
    await(first.load(OLD));
  }

  /** The node's file is from another cluster, from one of format 2, or from a copy of this one. */
  @ParameterizedTest
  @ValueSource(strings = {"other", "none", "same"})
  void oneNodesWordStopsNeitherTheSurvivorNorThatNode(String cluster) {
    FakeEdge odd = group.edges.get(0);
    long id = Map.of("other", 7L, "none", 0L, "same", odd.witnessed.getCluster()).get(cluster);
    odd.wipe();
    odd.witnessed =
        RevisionId.newBuilder().setNumber(99).setChange(1).setCluster(id).setLastShared(99).build();
    first.kill();
    second.restart(second.folder.disk);
    odd.heal();
    time.runFor(2 * SECOND);
    assertServes(second, OLD);
    heal();
    await(first.load(NEW));
  }

  @Test
  void aQuarantinedNodeFailsNoLoad() {
    await(first.load(NEW));
    FakeEdge liar = group.edges.get(0);
    liar.lying = true;
    for (int i = 0; i < 50 && !first.core.edges().get(0).getState().equals("quarantined"); i++) {
      answered(first, PLAIN);
    }
    assertThat(first.core.edges().get(0).getState()).isEqualTo("quarantined");
    liar.diskFull = true;
    Sample next = FakeGroup.SAMPLES.get(8);
    await(first.load(next));
    assertServes(first, next);
  }

  @Test
  void aDropFreesFullDisks() {
    group.replicas.forEach(replica -> replica.folder.full = true);
    await(second.change(null, CatalogEdits.drop("a")));
    await(first.load(NEW));
  }

  @Test
  void pacedBatchesOfDifferentCoordinatorsTakeTurns() {
    group.users.get(0).ask(1, paced(100 * MILLI));
    // Longer than a batch may wait for more vectors.
    time.runFor(3 * MILLI);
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

  private void restartAs(int coordinators) {
    group.restartAs(coordinators);
    time.runFor(3 * SECOND);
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
