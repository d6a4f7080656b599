package dev.outpace.system.simulation;

import static dev.outpace.system.simulation.Timeline.MILLI;

import dev.outpace.coordinator.core.Edits;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.replicas.Edit;
import dev.outpace.coordinator.core.replicas.Replica;
import dev.outpace.coordinator.core.replicas.ReplicaDisk;
import dev.outpace.v1.CoordinatorStatus;
import dev.outpace.v1.Revision;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** One coordinator of several: the real core and replica, with a disk that outlives the process. */
final class FakeReplica extends FakeHub implements ReplicaDisk {
  /** What a restart finds, and what a backup holds. */
  record Disk(Revision revision, List<Model> models) {
    static final Disk EMPTY = new Disk(Revision.getDefaultInstance(), List.of());

    long number() {
      return revision.getId().getNumber();
    }

    boolean whole() {
      return models.size() == revision.getModelsCount();
    }
  }

  final int index;
  Disk disk = Disk.EMPTY;
  Replica replica;
  boolean diskFull;
  private final FakeGroup group;

  /** The versions that this life can read. */
  private final Set<Long> open = new HashSet<>();

  FakeReplica(FakeGroup group, int index) {
    super(group.time);
    this.group = group;
    this.index = index;
  }

  void startIfDead() {
    if (alive()) {
      return;
    }
    boot(FakeGroup.EDGES);
    open.clear();
    disk.models().forEach(model -> open.add(model.version()));
    replica =
        core.replicate(
            new Replica.Options(index, group.replicas.size(), time.random.split()), this);
    replica.start(CoordinatorStatus.getDefaultInstance(), disk.revision(), disk.models());
    core.start();
    group.links.dial(this);
  }

  void restart(Disk found) {
    kill();
    disk = found;
    startIfDead();
  }

  void kill() {
    process.kill();
    group.edges.forEach(edge -> edge.breakStream(index));
    group.links.breakAllOf(index);
  }

  @Override
  Sample current() {
    return group.sample(disk.models().get(0).version());
  }

  String state() {
    return replica.statuses().get(index).getState();
  }

  CompletableFuture<Boolean> load(Sample sample) {
    return change(sample, Edits.put(core, sample.model(), OptionalLong.empty()));
  }

  /**
   * Takes the steps of the real model store. The future stays open if this life ends first.
   *
   * @param sample the new version that the edit names, or null
   */
  CompletableFuture<Boolean> change(Sample sample, Edit edit) {
    Model model = sample == null ? null : sample.model();
    FakeProcess life = process;
    CompletableFuture<Boolean> done = later(life, replica::writable);
    if (model != null) {
      done = done.thenCompose(writable -> later(life, () -> place(model)));
    }
    return done.thenCompose(placed -> later(life, () -> replica.propose(model, edit)))
        .whenComplete(
            (acknowledged, refusal) -> {
              if (model != null) {
                life.after(0, () -> core.unstage(model));
              }
            });
  }

  private CompletableFuture<Boolean> place(Model model) {
    open.add(model.version());
    return core.stage(model);
  }

  private CompletableFuture<Boolean> later(
      FakeProcess life, Supplier<CompletableFuture<Boolean>> step) {
    CompletableFuture<Boolean> due = new CompletableFuture<>();
    life.after(time.jitter(5 * MILLI), () -> due.complete(true));
    return due.thenCompose(unused -> step.get());
  }

  /** A file arrives whole after a random time; its transfer is not simulated. */
  @Override
  public Runnable copy(int from, long version, Consumer<Model> copied, Consumer<String> failed) {
    FakeReplica source = group.replicas.get(from);
    boolean[] brokenOff = {false};
    process.after(
        time.jitter(100 * MILLI),
        () -> {
          if (diskFull || brokenOff[0] || !source.alive() || group.links.severed(from, index)) {
            failed.accept("the transfer broke");
          } else if (!source.open.contains(version)) {
            failed.accept("this version has been replaced");
          } else {
            open.add(version);
            copied.accept(group.sample(version).model());
          }
        });
    return () -> brokenOff[0] = true;
  }

  /** The process may die before the disk has changed, or after that and before it hears of it. */
  @Override
  public void store(
      Revision revision, List<Model> models, Runnable stored, Consumer<String> failed) {
    process.after(
        time.jitter(20 * MILLI),
        () -> {
          if (diskFull) {
            failed.accept("the disk is full");
            return;
          }
          disk = new Disk(revision, List.copyOf(models));
          process.after(time.jitter(20 * MILLI), stored);
        });
  }

  @Override
  public void discard(long version) {
    open.remove(version);
  }
}
