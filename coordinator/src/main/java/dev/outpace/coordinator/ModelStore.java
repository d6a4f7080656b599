package dev.outpace.coordinator;

import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.coordinator.core.Edits;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.replicas.Edit;
import dev.outpace.coordinator.edges.ShardWait;
import dev.outpace.coordinator.replication.Committer;
import dev.outpace.coordinator.replication.Waits;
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

/** Loads, drops and finds models for the services. It blocks, so it is never for the loop. */
public final class ModelStore {
  /** A load, from its first message to its end. Dropping its name calls it off. */
  public final class Load implements AutoCloseable {
    private final String name;
    private final Context call = Context.current();
    private volatile boolean dropped;

    private Load(String name) {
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
  private final Set<Load> loads = ConcurrentHashMap.newKeySet();

  ModelStore(NettyLoop loop, CoordinatorCore core, ModelFolder folder, Committer committer) {
    this.loop = loop;
    this.core = core;
    this.folder = folder;
    this.committer = committer;
  }

  public Model named(String name) {
    Limits.checkModelName(name);
    String damage = folder.damage(name);
    if (damage != null) {
      throw new Refusal(Status.Code.DATA_LOSS, damage);
    }
    return loop.ask(() -> core.model(name));
  }

  public Description describe(String name) {
    Model model = named(name);
    return loop.ask(() -> core.describe(model));
  }

  /** For the call whose handler asks. Throws a {@link Refusal} if a coordinator is missing. */
  public Load begin(String name) {
    committer.awaitWritable(whileCallIsOpen());
    Load load = new Load(name);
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
  public LoadReply complete(Load load, StoredModel stored, LoadProgress progress)
      throws IOException {
    return complete(load, stored, progress, OptionalLong.empty());
  }

  /** With {@code replaces}, it fails with ABORTED unless the name still has that version. */
  public LoadReply complete(
      Load load, StoredModel stored, LoadProgress progress, OptionalLong replaces)
      throws IOException {
    LoadProgress whileWanted =
        share -> {
          load.checkWanted();
          progress.reached(share);
        };
    Model model = place(stored, whileWanted);
    Edit put = Edits.put(core, model, replaces);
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
    while (!Waits.settlesSoon(placed)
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
  public void drop(String name) throws IOException {
    Limits.checkModelName(name);
    committer.awaitWritable(whileCallIsOpen());
    List<Load> underWay = loads.stream().filter(load -> load.name.equals(name)).toList();
    for (Load load : underWay) {
      load.dropped = true;
      load.close();
    }
    commit(underWay.isEmpty() ? Edits.drop(name) : catalog -> catalog.removeModels(name));
  }

  /** Stores the number of edge nodes. Fails with ABORTED unless these are all versions served. */
  public void setSize(int edges, Set<Long> expectedVersions) throws IOException {
    commit(Edits.resize(core, edges, expectedVersions));
  }

  private void commit(Edit edit) throws IOException {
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
