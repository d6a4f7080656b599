package dev.outpace.coordinator;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coordinator.ModelFiles.Stored;
import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.store.DamagedFileException;
import dev.outpace.runtime.store.PendingFile;
import dev.outpace.v1.Description;
import dev.outpace.v1.LoadReply;
import dev.outpace.v1.Manifest;
import io.grpc.Context;
import io.grpc.Status;
import java.io.IOException;
import java.lang.ref.WeakReference;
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

  /** W of the versions that have no file under their name yet. */
  private final Map<Long, Matrix> loading = new ConcurrentHashMap<>();

  private final Map<Path, String> damaged = new ConcurrentHashMap<>();
  private final Object reading = new Object();

  /** Nodes that fetch at the same time share one W, and afterwards it takes no memory. */
  private WeakReference<Matrix> lastRead = new WeakReference<>(null);

  private long lastReadVersion;

  ModelStore(NettyLoop loop, CoordinatorCore core, ModelFiles files) {
    this.loop = loop;
    this.core = core;
    this.files = files;
  }

  /** Serves what earlier runs stored. A damaged file is left as it is, and costs only its model. */
  void open() throws IOException {
    for (Path file : files.list()) {
      try {
        Stored stored = files.read(file);
        publish(new Model(stored.manifest(), stored.w(), secret));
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

  /** Stores and serves an upload. The rename is the one step at which the old model gives way. */
  LoadReply complete(Load load, Manifest unversioned, Matrix w) throws IOException {
    Manifest.Builder manifest = unversioned.toBuilder();
    manifest.getSpecBuilder().setVersion(secret.nextLong());
    long startNanos = System.nanoTime();
    Model model = new Model(manifest.build(), w, secret);
    Duration encoding = Duration.ofNanos(System.nanoTime() - startNanos);
    Path target = files.file(model.name());
    loading.put(model.version(), w);
    try (PendingFile file = new PendingFile(target)) {
      CompletableFuture<Boolean> placed = loop.ask(() -> core.stage(model));
      ShardWait wait = new ShardWait(model.name(), encoding, System.nanoTime());
      ModelFiles.write(new Stored(model.manifest(), w), file);
      while (!settlesSoon(placed)
          && !wait.isOver(loop.ask(() -> core.placement(model)), System.nanoTime())) {
        load.checkWanted();
      }
      synchronized (this) {
        load.checkWanted();
        loop.await(() -> core.checkSize(unversioned.getSpec()));
        file.commit();
        load.close();
        damaged.remove(target);
        publish(model);
        return loop.ask(() -> receipt(model));
      }
    } finally {
      loop.run(() -> core.unstage(model));
      loading.remove(model.version());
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

  private void publish(Model model) {
    loop.run(() -> core.publish(model));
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
    LOG.info("Dropped '{}'.", name);
  }

  /** W, for encoding a shard. */
  Matrix source(Model model) throws IOException {
    Matrix w = loading.get(model.version());
    if (w != null) {
      return w;
    }
    synchronized (reading) {
      w = lastReadVersion == model.version() ? lastRead.get() : null;
      if (w == null) {
        Stored stored = files.read(files.file(model.name()));
        if (stored.manifest().getSpec().getVersion() != model.version()) {
          throw new Refusal(Status.Code.NOT_FOUND, "This version has been replaced.");
        }
        w = stored.w();
        lastRead = new WeakReference<>(w);
        lastReadVersion = model.version();
      }
      return w;
    }
  }
}
