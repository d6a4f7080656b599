package dev.outpace.system.simulation;

import static dev.outpace.system.simulation.Timeline.MILLI;

import dev.outpace.coordinator.core.CatalogEdits;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.replicas.CatalogEdit;
import dev.outpace.coordinator.core.replicas.Replica;
import dev.outpace.coordinator.core.replicas.ReplicaDisk;
import dev.outpace.coordinator.storage.StoredCatalog;
import dev.outpace.system.simulation.FakeFolder.Disk;
import dev.outpace.v1.CoordinatorStatus;
import dev.outpace.v1.Revision;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** A coordinator: the real core, replica and stored catalogue, over a fake folder. */
final class FakeReplica extends FakeHub implements ReplicaDisk {
  final int index;
  final FakeFolder folder;
  Replica replica;
  private final FakeGroup group;
  private StoredCatalog catalog;

  /** The versions that this life can read. */
  private final Set<Long> open = new HashSet<>();

  FakeReplica(FakeGroup group, int index) {
    super(group.time);
    this.group = group;
    this.index = index;
    folder = new FakeFolder(version -> group.sample(version).model().name());
  }

  void startIfDead() {
    if (alive() || !group.running().contains(this)) {
      return;
    }
    boot(FakeGroup.EDGES);
    folder.stepsLeft = -1;
    catalog = new StoredCatalog(folder, time.random.split());
    Revision stored =
        catalog.open(folder.disk.catalog(), folder.disk.sound(), folder.disk.damaged());
    open.clear();
    open.addAll(folder.disk.sound().values());
    List<Model> models = open.stream().map(version -> group.sample(version).model()).toList();
    replica =
        core.replicate(
            new Replica.Membership(index, group.running().size(), time.random.split()), this);
    replica.start(CoordinatorStatus.getDefaultInstance(), stored, models);
    core.start();
    group.links.dial(this);
  }

  void restart(Disk found) {
    kill();
    folder.disk = found;
    startIfDead();
  }

  void kill() {
    if (alive()) {
      process.kill();
    }
    group.edges.forEach(edge -> edge.breakStream(index));
    group.links.breakAllOf(index);
  }

  @Override
  Sample current() {
    return group.sample(folder.disk.sound().values().iterator().next());
  }

  FakeUsers users() {
    return group.users.get(index);
  }

  String state() {
    return replica.statuses().get(index).getState();
  }

  CompletableFuture<Boolean> load(Sample sample) {
    return change(sample, CatalogEdits.put(core, sample.model(), OptionalLong.empty()));
  }

  /**
   * Takes the steps of the real model store. The future stays open if this life ends first.
   *
   * @param sample the new version that the edit names, or null
   */
  CompletableFuture<Boolean> change(Sample sample, CatalogEdit edit) {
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
          if (folder.full || brokenOff[0] || !source.alive() || group.links.severed(from, index)) {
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

  /** The process may die before, between or after the steps, and before it hears of their end. */
  @Override
  public void store(
      Revision revision, List<Model> models, Runnable stored, Consumer<String> failed) {
    process.after(
        time.jitter(20 * MILLI),
        () -> {
          try {
            catalog.store(
                revision, models.stream().collect(Collectors.toMap(Model::name, Model::version)));
            process.after(time.jitter(20 * MILLI), stored);
          } catch (IOException e) {
            failed.accept(e.getMessage());
          } catch (FakeFolder.Crash crash) {
            kill();
          }
        });
  }

  @Override
  public void discard(long version) {
    open.remove(version);
  }
}
