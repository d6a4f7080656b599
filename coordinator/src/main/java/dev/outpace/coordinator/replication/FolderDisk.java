package dev.outpace.coordinator.replication;

import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.replicas.ReplicaDisk;
import dev.outpace.coordinator.storage.ModelFolder;
import dev.outpace.runtime.IoErrors;
import dev.outpace.runtime.NodeNames;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.wire.Ids;
import dev.outpace.v1.Revision;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Does a replica's blocking work. Copies have their own thread, since one may take minutes. */
final class FolderDisk implements ReplicaDisk, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(FolderDisk.class);

  private final ExecutorService copier = Executors.newSingleThreadExecutor();
  private final ExecutorService writer = Executors.newSingleThreadExecutor();
  private final NettyLoop loop;
  private final ModelFolder folder;
  private final CoordinatorGroup group;

  FolderDisk(NettyLoop loop, ModelFolder folder, CoordinatorGroup group) {
    this.loop = loop;
    this.folder = folder;
    this.group = group;
  }

  @Override
  public Runnable copy(int from, long version, Consumer<Model> copied, Consumer<String> failed) {
    ModelCopy copy = new ModelCopy(loop, folder, group.members().get(from), version);
    String source = NodeNames.coordinator(from);
    Runnable task =
        () -> {
          try {
            Model model = copy.run();
            LOG.info("Copied '{}' from {}.", model.name(), source);
            loop.run(() -> copied.accept(model));
          } catch (IOException | RuntimeException e) {
            LOG.warn("Could not copy version {} from {}: {}", Ids.show(version), source, cause(e));
            loop.run(() -> failed.accept(cause(e)));
          }
        };
    // Behind any discarding of this version, which would otherwise hit the new copy.
    writer.execute(() -> copier.execute(task));
    return () -> copy.breakOff("the transfer from " + source + " was broken off");
  }

  @Override
  public void store(
      Revision revision, List<Model> models, Runnable stored, Consumer<String> failed) {
    writer.execute(
        () -> {
          try {
            folder.store(revision, models);
            loop.run(stored);
          } catch (IOException | RuntimeException e) {
            loop.run(() -> failed.accept(cause(e)));
          }
        });
  }

  @Override
  public void discard(long version) {
    writer.execute(() -> folder.discard(version));
  }

  private static String cause(Exception thrown) {
    return PeerConnection.clause(
        thrown instanceof IOException e
            ? IoErrors.describe(e)
            : Objects.requireNonNullElse(thrown.getMessage(), thrown.toString()));
  }

  /** Call it once the loop has stopped. */
  @Override
  public void close() {
    writer.shutdownNow();
    copier.shutdownNow();
  }
}
