package dev.outpace.system.simulation;

import static dev.outpace.system.simulation.Timeline.MILLI;
import static dev.outpace.system.simulation.Timeline.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coordinator.core.Edits;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.system.simulation.FakeReplica.Disk;
import dev.outpace.v1.EdgeStatus;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;

/**
 * One seed with two or three coordinators: loads, drops and requests at any of them under random
 * faults, then healing, after which all must agree, serve and take a load.
 */
final class GroupScenario {
  private static final int STEPS = 40;

  final FakeGroup group;
  final GroupFaults faults;
  final History history = new History();
  private final Timeline time;
  private final SplittableRandom random;
  private int loads;

  GroupScenario(long seed) {
    time = Timeline.jittery(seed);
    random = time.random;
    group = new FakeGroup(time, 2 + random.nextInt(2), FakeGroup.SAMPLES);
    faults = new GroupFaults(group);
    group.users.forEach(users -> users.onAnswer = history::answered);
    group.edges.forEach(edge -> edge.onDrop = history::shardDropped);
  }

  GroupScenario run() {
    group.heal();
    // Without this wait, faults would often keep the cluster from ever forming.
    time.runUntil(group::settled, random.nextInt(10) * SECOND);
    for (int step = 0; step < STEPS; step++) {
      switch (random.nextInt(10)) {
        case 0, 1, 2 -> change();
        case 3, 4, 5 -> faults.injectAny();
        case 6 -> group.heal();
        default -> {}
      }
      askEverywhere();
      time.runFor(random.nextLong((random.nextInt(5) == 0 ? 3000 : 200) * MILLI));
    }
    recover();
    return this;
  }

  private void change() {
    FakeReplica at = faults.any(group.replicas);
    if (at.alive() && random.nextInt(4) == 0) {
      String name = faults.any(FakeGroup.NAMES);
      history.drop(name, at.process, at.change(null, Edits.drop(name)));
    } else if (at.alive()) {
      var unused = load(at);
    }
  }

  private CompletableFuture<Boolean> load(FakeReplica at) {
    Sample sample = FakeGroup.SAMPLES.get(loads++);
    CompletableFuture<Boolean> outcome = at.load(sample);
    history.load(sample, at.process, outcome);
    return outcome;
  }

  /** As a client does: it asks what a name stands for, and then asks for that version. */
  private void askEverywhere() {
    for (FakeReplica at : group.replicas) {
      String name = faults.any(FakeGroup.NAMES);
      at.process.after(0, () -> ask(at, name, false));
    }
  }

  private void ask(FakeReplica at, String name, boolean healthy) {
    try {
      Sample sample = group.sample(at.core.model(name).version());
      group.users.get(at.index).askAtRandom(sample, healthy);
    } catch (Refusal refusal) {
      history.refused(name, refusal.status().getCode());
    }
  }

  private void recover() {
    group.heal();
    time.runFor(3 * SECOND);
    time.runUntil(() -> history.allEnded() && group.settled(), 10 * SECOND);
    assertThat(history.allEnded()).as("no changes that hang").isTrue();
    assertThat(group.settled()).as("coordinators that agree after healing").isTrue();
    group.users.forEach(users -> users.awaitAnswers(5 * SECOND));
    time.runFor(SECOND);
    serveEverywhere();
    CompletableFuture<Boolean> last = load(faults.any(group.replicas));
    time.runUntil(last::isDone, 2 * SECOND);
    assertThat(last).as("a load after healing").isCompletedWithValue(true);
    serveEverywhere();
    time.runFor(SECOND);
    Disk agreed = group.replicas.get(0).disk;
    List<Long> versions = List.copyOf(agreed.revision().getModelsMap().values());
    for (FakeEdge edge : group.edges) {
      assertThat(edge.core.idle()).as("no work is left behind").isTrue();
      assertThat(edge.disk).containsExactlyInAnyOrderElementsOf(versions);
    }
  }

  private void serveEverywhere() {
    for (FakeReplica at : group.replicas) {
      assertThat(at.core.edges()).extracting(EdgeStatus::getState).containsOnly("ready");
      FakeGroup.NAMES.forEach(name -> ask(at, name, true));
    }
    group.users.forEach(users -> users.awaitAnswers(2 * SECOND));
  }
}
