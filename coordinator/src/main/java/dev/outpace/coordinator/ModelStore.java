package dev.outpace.coordinator;

import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.storage.LoadProgress;
import dev.outpace.coordinator.storage.ModelFiles;
import dev.outpace.coordinator.storage.ModelWriter;
import dev.outpace.coordinator.storage.StoredModel;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.store.DamagedFileException;
import dev.outpace.v1.Description;
import dev.outpace.v1.LoadReply;
import dev.outpace.v1.ModelSpec;
import io.grpc.Context;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the models on disk and in the core the same. It blocks, so it is never for the loop. */
final class ModelStore {
  private static final Logger LOG = LoggerFactory.getLogger(ModelStore.class);

  private static final long POLL_MILLIS = 100;

  /** A load, from its first message to its end. Dropping its name calls it off. */
  final class Load implements AutoCloseable {
    private final String name;
    private final Context call = Context.current();
    private volatile boolean dropped;

    private Load(String name) {
      this.name = name;
    }

    /** Throws a {@link Refusal} once the load has been called off. */
    void checkWanted() {
      if (dropped) {
        throw new Refusal(
            Status.Code.NOT_FOUND,
            "The model '%s' was dropped while it was being loaded; repeat the load if it is still wanted."
                .formatted(name));
      }
      if (call.isCancelled()) {
        throw new Refusal(Status.Code.CANCELLED, "The load was called off.");
      }
    }

    @Override
    public void close() {
      loads.remove(this);
    }
  }

  private final NettyLoop loop;
  private final CoordinatorCore core;
  private final ModelFiles files;
  private final SecureRandom secret = new SecureRandom();

  private final Set<Load> loads = ConcurrentHashMap.newKeySet();

  /** The versions that are served or being placed, which nodes may ask shards of. */
  private final Map<Long, StoredModel> versions = new ConcurrentHashMap<>();

  private final Map<String, StoredModel> served = new ConcurrentHashMap<>();

  private final Map<Path, String> damaged = new ConcurrentHashMap<>();

  ModelStore(NettyLoop loop, CoordinatorCore core, ModelFiles files) {
    this.loop = loop;
    this.core = core;
    this.files = files;
  }

  /** Serves what earlier runs stored. A damaged file is left as it is, and costs only its model. */
  void open() throws IOException {
    for (Path file : files.list()) {
      try {
        StoredModel stored = files.open(file);
        publish(stored, stored.prepare(LoadProgress.NONE));
      } catch (Refusal noRoom) {
        throw new IOException(noRoom.getMessage(), noRoom);
      } catch (DamagedFileException e) {
        damaged.put(file, String.valueOf(e.getMessage()));
        LOG.error("{}", e.getMessage());
      }
    }
  }

  Model named(String name) {
    String damage = damaged.get(files.file(name));
    if (damage != null) {
      throw new Refusal(Status.Code.DATA_LOSS, damage);
    }
    return loop.ask(() -> core.model(name));
  }

  Description describe(String name) {
    Model model = named(name);
    return loop.ask(() -> core.describe(model));
  }

  /** For the call whose handler asks. */
  Load begin(String name) {
    Load load = new Load(name);
    loads.add(load);
    return load;
  }

  /** Starts the file of a new version. */
  ModelWriter create(ModelSpec unversioned) throws IOException {
    return files.create(unversioned.toBuilder().setVersion(secret.nextLong()).build());
  }

  /** Places, commits and serves a new version, or else closes it. */
  LoadReply complete(Load load, StoredModel stored, LoadProgress progress) throws IOException {
    try {
      LoadProgress whileWanted =
          share -> {
            load.checkWanted();
            progress.reached(share);
          };
      return place(
          load,
          stored,
          stored.prepare(whileWanted.part(0, ShardWait.STARTS_AT)),
          whileWanted.part(ShardWait.STARTS_AT, 1));
    } finally {
      if (!stored.equals(served.get(stored.name()))) {
        forget(stored);
      }
    }
  }

  private LoadReply place(Load load, StoredModel stored, Model model, LoadProgress progress)
      throws IOException {
    versions.put(model.version(), stored);
    try {
      CompletableFuture<Boolean> placed = loop.ask(() -> core.stage(model));
      ShardWait wait = new ShardWait(model.name(), Duration.ZERO, System.nanoTime());
      stored.sync();
      while (!settlesSoon(placed)
          && !wait.isOver(loop.ask(() -> core.placement(model)), System.nanoTime())) {
        progress.reached(stored.sentShare());
      }
      synchronized (this) {
        load.checkWanted();
        loop.await(() -> core.checkSize(stored.manifest().getSpec()));
        stored.commit();
        load.close();
        damaged.remove(files.file(model.name()));
        publish(stored, model);
        return loop.ask(() -> receipt(model));
      }
    } finally {
      loop.run(() -> core.unstage(model));
    }
  }

  /** Throws the {@link Refusal} of a placement that has failed. */
  private static boolean settlesSoon(CompletableFuture<Boolean> placed) {
    try {
      return placed.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
    } catch (TimeoutException notYet) {
      return false;
    } catch (ExecutionException e) {
      throw e.getCause() instanceof Refusal refusal ? refusal : new CompletionException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Refusal(Status.Code.UNAVAILABLE, "The coordinator is stopping.");
    }
  }

  /** All that the client needs, since by the time it could ask, the model may have been dropped. */
  private LoadReply receipt(Model model) {
    LoadReply.Builder reply =
        LoadReply.newBuilder()
            .setVersion(model.version())
            .setDescription(core.describe(model).toBuilder().clearManifest());
    core.models().stream()
        .filter(summary -> summary.getName().equals(model.name()))
        .forEach(reply::setSummary);
    return reply.build();
  }

  private void publish(StoredModel stored, Model model) {
    versions.put(model.version(), stored);
    loop.run(() -> core.publish(model));
    forget(served.put(model.name(), stored));
    LOG.info("Serving '{}' with {}.", model.name(), model.design().scheme());
  }

  /** Removes the model of this name, and calls off its loads. */
  synchronized void drop(String name) throws IOException {
    List<Load> underWay = loads.stream().filter(load -> load.name.equals(name)).toList();
    if (damaged.remove(files.file(name)) == null && underWay.isEmpty()) {
      var unused = named(name);
    }
    for (Load load : underWay) {
      load.dropped = true;
      load.close();
    }
    files.delete(name);
    loop.run(() -> core.drop(name));
    forget(served.remove(name));
    LOG.info("Dropped '{}'.", name);
  }

  private void forget(@Nullable StoredModel stored) {
    if (stored != null) {
      versions.remove(stored.version(), stored);
      stored.close();
    }
  }

  /** The file of a version that is served or being placed. */
  StoredModel stored(long version) {
    StoredModel stored = versions.get(version);
    if (stored == null) {
      throw new Refusal(Status.Code.NOT_FOUND, "This version has been replaced.");
    }
    return stored;
  }
}
