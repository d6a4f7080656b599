package dev.outpace.coordinator.core.replicas;

import dev.outpace.coordinator.core.catalog.Catalog;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.v1.ReplicaState;
import dev.outpace.v1.Revision;
import java.util.List;
import java.util.Map;

/** Takes this coordinator from one revision to the next: first its disk, then its answers. */
final class RevisionApplier {
  private static final long RETRY_NANOS = 1_000_000_000;

  private final Loop loop;
  private final Catalog catalog;
  private final HeldVersions holdings;
  private final ReplicaDisk disk;
  private final Replica.CoreCallbacks core;
  private final Runnable changed;
  private Revision revision = Revision.getDefaultInstance();
  private Revision storing = revision;
  private List<Model> served = List.of();
  private boolean busy;
  private String storeTrouble = "";
  private String copyTrouble = "";

  RevisionApplier(
      Loop loop,
      Catalog catalog,
      HeldVersions holdings,
      ReplicaDisk disk,
      Replica.CoreCallbacks core,
      Runnable changed) {
    this.loop = loop;
    this.catalog = catalog;
    this.holdings = holdings;
    this.disk = disk;
    this.core = core;
    this.changed = changed;
  }

  /** The one that is stored and served. */
  Revision revision() {
    return revision;
  }

  /** A file that has only just been copied is not served before it is stored. */
  boolean serves(long version) {
    return served.stream().anyMatch(model -> model.version() == version);
  }

  /** The one that is on its way to the disk, or else the same. */
  Revision storing() {
    return storing;
  }

  /** Why this coordinator is stuck at its revision, or nothing. */
  String trouble() {
    return storeTrouble.isEmpty() ? copyTrouble : storeTrouble;
  }

  /**
   * Stores the latest revision once its files are here, or the present one again if a file that it
   * lacked has come.
   *
   * @return false if there is nothing to catch up with
   */
  boolean catchUp(Revision latest, Map<Integer, ReplicaState> peers) {
    copyTrouble = "";
    if (busy) {
      return true;
    } else if (!storing.equals(revision)) {
      // Some of its files may have their names already, so there is no way back.
      store(storing);
    } else if (!latest.equals(revision)) {
      if (latest.getModelsMap().values().stream().allMatch(v -> settled(v, latest, peers))) {
        store(latest);
      }
    } else if (!holdings.of(revision).equals(served)) {
      store(revision);
    } else {
      return false;
    }
    return true;
  }

  /**
   * Whether there is no need to wait for this version's file. Until a replacement is confirmed, the
   * old version may be the last copy of an acknowledged model, and gives way only to a new file.
   */
  private boolean settled(long version, Revision latest, Map<Integer, ReplicaState> peers) {
    if (holdings.has(version) || revision.getModelsMap().containsValue(version)) {
      return true;
    }
    String failure = holdings.failure(version);
    if (failure != null && !latest.getConfirmed() && latest.getBase().equals(revision.getId())) {
      copyTrouble = "cannot copy a model (" + failure + ")";
      return false;
    }
    return failure != null || HeldVersions.sources(version, peers).isEmpty();
  }

  void store(Revision next) {
    busy = true;
    storing = next;
    List<Model> models = holdings.of(next);
    disk.store(
        next,
        models,
        () -> {
          busy = false;
          storeTrouble = "";
          apply(next, models);
        },
        cause -> {
          storeTrouble = "cannot store the catalogue (" + cause + ")";
          loop.after(RETRY_NANOS, () -> busy = false);
          changed.run();
        });
  }

  /**
   * Admits requests by this revision, which is on disk with these of its models. Those in flight
   * end on the version that they began with.
   */
  void apply(Revision stored, List<Model> models) {
    revision = stored;
    storing = stored;
    served.forEach(model -> catalog.drop(model.name()));
    models.forEach(catalog::publish);
    // Their files have lost their names, so they would have to be copied again even if they were
    // wanted.
    served.stream().filter(model -> !models.contains(model)).forEach(holdings::discard);
    served = models;
    if (stored.getEdges() > 0) {
      core.resize().accept(stored.getEdges());
    }
    changed.run();
  }
}
