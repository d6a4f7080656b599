package dev.outpace.system.simulation;

import static dev.outpace.system.simulation.Timeline.MILLI;
import static dev.outpace.system.simulation.Timeline.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coordinator.core.CatalogEdits;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.system.simulation.FakeFolder.Disk;
import io.grpc.Status;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/**
 * One seed with two or three coordinators: loads, drops and requests at any of them under random
 * faults, then healing, after which all must agree, serve and take a load.
 *
 * <p>In every seed, answers are exact, and a model's file is deleted only after a user has dropped
 * or replaced it. Where the {@link GroupFaults} are careful, no read is stale and no model is lost.
 */
final class GroupScenario {
  /** Most seeds are short, so that a search gets through many beginnings. One in eight is long. */
  private static final int FEW_STEPS = 12;

  private static final int MANY_STEPS = 48;

  final FakeGroup group;
  final GroupFaults faults;
  final History history = new History();
  private final Timeline time;
  private final SplittableRandom random;
  private final boolean reckless;
  private int loads;

  GroupScenario(long seed) {
    time = Timeline.jittery(seed);
    random = time.random;
    group = new FakeGroup(time, 2 + random.nextInt(2), FakeGroup.SAMPLES);
    reckless = random.nextInt(3) == 0;
    faults = new GroupFaults(group, reckless);
    group.replicas.forEach(replica -> replica.folder.onDelete = history::fileDeleted);
    group.users.forEach(users -> users.onAnswer = history::answered);
    if (!reckless) {
      group.edges.forEach(edge -> edge.onDrop = history::shardDropped);
    }
  }

  GroupScenario run() {
    group.heal();
    // Without this wait, faults would often keep the cluster from ever forming.
    await(group::settled, random.nextInt(10) * SECOND);
    int steps = random.nextInt(8) == 0 ? MANY_STEPS : FEW_STEPS;
    for (int step = 0; step < steps; step++) {
      switch (step == 0 ? 0 : random.nextInt(8)) {
        case 0, 1, 2 -> change();
        case 3 -> group.heal();
        default -> faults.injectAny();
      }
      askEverywhere();
      time.runFor(random.nextLong((random.nextInt(8) == 0 ? 3500 : 300) * MILLI));
    }
    recover();
    return this;
  }

  /** How often each thing that the seeds should reach has happened. */
  Map<String, Long> counts() {
    Map<String, Long> counts = new HashMap<>();
    faults.counts.forEach((fault, count) -> counts.put(fault.name(), (long) count));
    counts.put("answers", group.users.stream().mapToLong(users -> users.exactAnswers).sum());
    counts.put("acknowledged", history.acknowledged());
    counts.put("refused", history.refused());
    counts.put("undecided", history.undecided());
    counts.put(
        "set aside", group.replicas.stream().mapToLong(each -> each.folder.filesSetAside).sum());
    return counts;
  }

  private void change() {
    FakeReplica at = faults.any(group.running());
    if (at.alive() && random.nextInt(4) == 0) {
      String name = faults.any(FakeGroup.NAMES);
      history.drop(name, at.process, at.change(null, CatalogEdits.drop(name)));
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
    for (FakeReplica at : group.running()) {
      String name = faults.any(FakeGroup.NAMES);
      at.process.after(0, () -> ask(at, name, false));
    }
  }

  private void ask(FakeReplica at, String name, boolean healthy) {
    try {
      Sample sample = group.sample(at.core.model(name).version());
      if (!reckless) {
        history.served(sample.model().version());
      }
      if (random.nextInt(healthy ? 3 : 8) == 0) {
        at.users().askAtRandom(sample, healthy);
      }
    } catch (Refusal refusal) {
      Status.Code code = refusal.status().getCode();
      // A coordinator that runs alone has nobody to copy a damaged file from.
      if (!reckless && !(group.alone() && code == Status.Code.DATA_LOSS)) {
        history.refused(name, code);
      }
    }
  }

  /** Looks only now and then, since looking costs more than an event does. */
  private void await(BooleanSupplier condition, long span) {
    for (long waited = 0; waited < span && !condition.getAsBoolean(); waited += 100 * MILLI) {
      time.runFor(100 * MILLI);
    }
  }

  private void recover() {
    group.heal();
    if (group.alone()) {
      // The nodes get to hear what the first has done alone, as careful faults require.
      time.runFor(2 * SECOND);
      group.restartAs(group.replicas.size());
    }
    time.runFor(SECOND / 2);
    await(() -> history.allEnded() && group.agreed() && nodesAreReady(), 15 * SECOND);
    assertThat(history.allEnded()).as("no changes that hang").isTrue();
    assertThat(group.agreed()).as("coordinators that agree after healing").isTrue();
    group.users.forEach(users -> users.awaitAnswers(5 * SECOND));
    await(this::nodesAreReady, SECOND);
    serveEverywhere();
    CompletableFuture<Boolean> last = load(faults.any(group.replicas));
    time.runUntil(last::isDone, 2 * SECOND);
    assertThat(last).as("a load after healing").isCompletedWithValue(true);
    serveEverywhere();
    time.runFor(SECOND / 2);
    Disk agreed = group.replicas.get(0).folder.disk;
    for (FakeEdge edge : group.edges) {
      assertThat(edge.core.idle()).as("no work is left behind").isTrue();
      assertThat(edge.disk)
          .containsAll(agreed.sound().values())
          .isSubsetOf(agreed.catalog().getModelsMap().values());
    }
  }

  private boolean nodesAreReady() {
    return group.replicas.stream()
        .flatMap(at -> at.core.edges().stream())
        .allMatch(edge -> edge.getState().equals("ready"));
  }

  private void serveEverywhere() {
    assertThat(nodesAreReady()).as("nodes that are ready at every coordinator").isTrue();
    for (FakeReplica at : group.replicas) {
      FakeGroup.NAMES.forEach(name -> ask(at, name, true));
    }
    group.users.forEach(users -> users.awaitAnswers(2 * SECOND));
  }
}
