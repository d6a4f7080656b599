package dev.outpace.coordinator;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coordinator.ModelFiles.Stored;
import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.store.DamagedFileException;
import dev.outpace.runtime.store.PendingFile;
import dev.outpace.v1.Manifest;
import io.grpc.Context;
import io.grpc.Status;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the models on disk and in the core the same. It blocks, so it is never for the loop. */
final class ModelStore {
  private static final Logger LOG = LoggerFactory.getLogger(ModelStore.class);

  private final NettyLoop loop;
  private final CoordinatorCore core;
  private final ModelFiles files;
  private final int edges;
  private final SecureRandom secret = new SecureRandom();

  /** W of the versions that have no file under their name yet. */
  private final Map<Long, Matrix> loading = new ConcurrentHashMap<>();

  private final Map<Path, String> damaged = new ConcurrentHashMap<>();
  private final Object reading = new Object();

  /** Nodes that fetch at the same time share one W, and afterwards it takes no memory. */
  private WeakReference<Matrix> lastRead = new WeakReference<>(null);

  private long lastReadVersion;

  ModelStore(NettyLoop loop, CoordinatorCore core, ModelFiles files, int edges) {
    this.loop = loop;
    this.core = core;
    this.files = files;
    this.edges = edges;
  }

  /** Serves what earlier runs stored. A damaged file is left as it is, and costs only its model. */
  void open() throws IOException {
    for (Path file : files.list()) {
      try {
        Stored stored = files.read(file);
        int spread = stored.manifest().getSpec().getDesign().getEdges();
        if (spread > edges) {
          throw new BadInputException(
              "The stored model '%s' is spread over %d edge nodes; start with --edges %d or more, or use another --dir."
                  .formatted(stored.manifest().getSpec().getName(), spread, spread));
        }
        publish(new Model(stored.manifest(), stored.w(), secret));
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

  /**
   * The rename is the one step at which the old model gives way to the new. Returns the version.
   */
  long load(Manifest unversioned, Matrix w) throws IOException {
    Manifest.Builder manifest = unversioned.toBuilder();
    manifest.getSpecBuilder().setVersion(secret.nextLong());
    Model model = new Model(manifest.build(), w, secret);
    Path target = files.file(model.name());
    loading.put(model.version(), w);
    try (PendingFile file = new PendingFile(target)) {
      CompletableFuture<Boolean> placed = loop.ask(() -> core.stage(model));
      ModelFiles.write(new Stored(model.manifest(), w), file);
      await(placed);
      synchronized (this) {
        if (Context.current().isCancelled()) {
          throw new Refusal(Status.Code.CANCELLED, "The load was called off.");
        }
        file.commit();
        damaged.remove(target);
        publish(model);
      }
      return model.version();
    } finally {
      loop.run(() -> core.unstage(model));
      loading.remove(model.version());
    }
  }

  private static void await(CompletableFuture<Boolean> placed) {
    try {
      placed.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof Refusal refusal ? refusal : e;
    }
  }

  private void publish(Model model) {
    loop.run(() -> core.publish(model));
    LOG.info("Serving '{}' with {}.", model.name(), model.design().scheme());
  }

  synchronized void drop(String name) throws IOException {
    if (damaged.remove(files.file(name)) == null) {
      var unused = named(name);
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
