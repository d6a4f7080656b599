package dev.outpace.coordinator;

import dev.outpace.coordinator.core.CatalogEdits;
import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.replicas.CatalogEdit;
import dev.outpace.coordinator.edges.ShardWait;
import dev.outpace.coordinator.replication.BlockingWaits;
import dev.outpace.coordinator.replication.Committer;
import dev.outpace.coordinator.storage.LoadProgress;
import dev.outpace.coordinator.storage.ModelFolder;
import dev.outpace.coordinator.storage.ModelWriter;
import dev.outpace.coordinator.storage.StoredModel;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.v1.Description;
import dev.outpace.v1.LoadReply;
import dev.outpace.v1.ModelSpec;
import io.grpc.Context;
import io.grpc.Status;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Loads, drops and finds models for the services. It blocks, so it is never for the loop. */
public final class ModelStore {
  /** A load, from its first message to its end. Dropping its name calls it off. */
  public final class PendingLoad implements AutoCloseable {
    private final String name;
    private final Context call = Context.current();
    private volatile boolean dropped;

    private PendingLoad(String name) {
      this.name = name;
    }

    /** Throws a {@link Refusal} once the load has been called off. */
    public void checkWanted() {
      if (dropped) {
        throw new Refusal(
            Status.Code.NOT_FOUND,
            "The model '%s' was dropped while it was being loaded; repeat the load if it is still wanted."
                .formatted(name));
      }
      checkOpen(call);
    }

    @Override
    public void close() {
      loads.remove(this);
    }
  }

  private final NettyLoop loop;
  private final CoordinatorCore core;
  private final ModelFolder folder;
  private final Committer committer;
  private final SecureRandom versions = new SecureRandom();
  private final Set<PendingLoad> loads = ConcurrentHashMap.newKeySet();

  ModelStore(NettyLoop loop, CoordinatorCore core, ModelFolder folder, Committer committer) {
    this.loop = loop;
    this.core = core;
    this.folder = folder;
    this.committer = committer;
  }

  public Model named(String name) {
    Limits.checkModelName(name);
    try {
      return loop.ask(() -> core.model(name));
    } catch (Refusal refusal) {
      Status.Code code = refusal.status().getCode();
      throw folder
          .damagedFile(name)
          .filter(file -> code == Status.Code.DATA_LOSS)
          .map(file -> new Refusal(code, file + " is damaged. " + refusal.getMessage()))
          .orElse(refusal);
    }
  }

  public Description describe(String name) {
    Model model = named(name);
    return loop.ask(() -> core.describe(model));
  }

  /** For the call whose handler asks. Throws a {@link Refusal} if a coordinator is missing. */
  public PendingLoad begin(String name) {
    committer.awaitWritable(whileCallIsOpen());
    PendingLoad load = new PendingLoad(name);
    loads.add(load);
    return load;
  }

  /** What the disk of the models has room for. */
  public long freeBytes() {
    return folder.files().freeBytes();
  }

  /** Starts the file of a new version. */
  public ModelWriter create(ModelSpec unversioned) throws IOException {
    return folder.files().create(unversioned.toBuilder().setVersion(versions.nextLong()).build());
  }

  /** A new version with the W of the version that {@code planned} names, for {@link #complete}. */
  public StoredModel redesign(ModelSpec planned) throws IOException {
    return folder.files().redesign(stored(planned.getVersion()), planned, versions.nextLong());
  }

  /** Places, commits and serves a new version, or else closes it. */
  public LoadReply complete(PendingLoad load, StoredModel stored, LoadProgress progress)
      throws IOException {
    return complete(load, stored, progress, OptionalLong.empty());
  }

  /** With {@code replaces}, it fails with ABORTED unless the name still has that version. */
  public LoadReply complete(
      PendingLoad load, StoredModel stored, LoadProgress progress, OptionalLong replaces)
      throws IOException {
    return serve(load, stored, progress, model -> CatalogEdits.put(core, model, replaces));
  }

  /** Loads a new version from a file that is set aside; under its own name if none is given. */
  public LoadReply restore(String id, String otherName) throws IOException {
    try (StoredModel aside = folder.files().openElsewhere(folder.setAside().file(id))) {
      String name = otherName.isEmpty() ? aside.name() : otherName;
      Limits.checkModelName(name);
      ModelSpec spec = aside.manifest().getSpec().toBuilder().setName(name).build();
      try (PendingLoad load = begin(name)) {
        loop.await(() -> CatalogEdits.checkRestorable(core, spec));
        StoredModel copy = folder.files().redesign(aside, spec, versions.nextLong());
        return serve(load, copy, LoadProgress.NONE, model -> CatalogEdits.restore(core, model));
      }
    }
  }

  /** Deletes a file that is set aside. */
  public void discard(String id) throws IOException {
    folder.setAside().discard(id);
  }

  private LoadReply serve(
      PendingLoad load,
      StoredModel stored,
      LoadProgress progress,
      Function<Model, CatalogEdit> naming)
      throws IOException {
    LoadProgress whileWanted =
        share -> {
          load.checkWanted();
          progress.reached(share);
        };
    Model model = place(stored, whileWanted);
    CatalogEdit put = naming.apply(model);
    try {
      committer.commit(
          model,
          catalog -> {
            load.checkWanted();
            put.applyTo(catalog);
          },
          load::checkWanted);
      load.close();
      return loop.ask(() -> receipt(model));
    } finally {
      loop.run(() -> core.unstage(model));
    }
  }

  /** Has the nodes fetch their shards. A version for which that fails is gone afterwards. */
  private Model place(StoredModel stored, LoadProgress progress) throws IOException {
    folder.add(stored);
    try {
      Model model = stored.prepare(progress.part(0, ShardWait.STARTS_AT));
      try {
        awaitShards(stored, model, progress.part(ShardWait.STARTS_AT, 1));
        return model;
      } catch (IOException | RuntimeException e) {
        loop.run(() -> core.unstage(model));
        throw e;
      }
    } catch (IOException | RuntimeException e) {
      folder.discard(stored.version());
      throw e;
    }
  }

  private void awaitShards(StoredModel stored, Model model, LoadProgress progress)
      throws IOException {
    CompletableFuture<Boolean> placed = loop.ask(() -> core.stage(model));
    ShardWait wait = new ShardWait(model.name(), System.nanoTime());
    stored.sync();
    while (!BlockingWaits.settlesSoon(placed)
        && !wait.isOver(loop.ask(() -> core.placement(model)), System.nanoTime())) {
      progress.reached(stored.sentShare());
    }
  }

  /** All that the client needs, since by the time it could ask, the model may have been dropped. */
  private LoadReply receipt(Model model) {
    return LoadReply.newBuilder()
        .setVersion(model.version())
        .setDescription(core.describe(model).toBuilder().clearManifest())
        .setSummary(core.summary(model))
        .build();
  }

  /** Removes the model of this name, and calls off its loads on this coordinator. */
  public void drop(String name) {
    Limits.checkModelName(name);
    committer.awaitWritable(whileCallIsOpen());
    List<PendingLoad> underWay = loads.stream().filter(load -> load.name.equals(name)).toList();
    for (PendingLoad load : underWay) {
      load.dropped = true;
      load.close();
    }
    commit(underWay.isEmpty() ? CatalogEdits.drop(name) : catalog -> catalog.removeModels(name));
  }

  /** Stores the number of edge nodes. Fails with ABORTED unless these are all versions served. */
  public void setSize(int edges, Set<Long> expectedVersions) {
    commit(CatalogEdits.resize(core, edges, expectedVersions));
  }

  private void commit(CatalogEdit edit) {
    committer.commit(null, edit, whileCallIsOpen());
  }

  private static Runnable whileCallIsOpen() {
    Context call = Context.current();
    return () -> checkOpen(call);
  }

  private static void checkOpen(Context call) {
    if (call.isCancelled()) {
      throw new Refusal(Status.Code.CANCELLED, "The call was called off.");
    }
  }

  /** The file of a version that is served or being placed. */
  public StoredModel stored(long version) {
    return folder.stored(version);
  }
}
