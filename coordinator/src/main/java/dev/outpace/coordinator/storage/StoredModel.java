package dev.outpace.coordinator.storage;

import dev.outpace.coding.check.Checkpoints;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Checks;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.Heap;
import dev.outpace.runtime.IoErrors;
import dev.outpace.runtime.store.PendingFile;
import dev.outpace.runtime.store.RecordFile;
import dev.outpace.runtime.wire.Decoder;
import dev.outpace.v1.Manifest;
import dev.outpace.v1.Packed;
import io.grpc.Status;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One version of a model on disk. A new one has a temporary name until {@link #commit}, and closing
 * it before that removes it. It can be read until it is closed, even once another version has taken
 * its name. Its methods block, and are safe for many threads.
 */
public final class StoredModel implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(StoredModel.class);

  /** The checks of a smaller W are as quick to work out as to read. */
  private static final long LEAST_BYTES_TO_KEEP_CHECKS = 1 << 20;

  private final ModelIndex index;
  private final RecordFile file;
  private final @Nullable PendingFile pending;
  private final ModelReader reader;
  private final Shards shards;
  private final Executor background;
  private final ChecksFile checksFile;
  private boolean committed;

  /** Stores the checks. That waits for the commit, as the old version's have the same file. */
  private Runnable afterCommit = () -> {};

  StoredModel(ModelFiles files, ModelIndex index, Path path, @Nullable PendingFile pending)
      throws IOException {
    this.index = index;
    this.file = new RecordFile(path, files.file(index.manifest().getSpec().getName()));
    this.pending = pending;
    this.committed = pending == null;
    this.reader = new ModelReader(index, file, files.folder(), files.encoder());
    this.background = files.encoder();
    this.shards = new Shards(reader);
    this.checksFile = new ChecksFile(files.checksFile(name()), index.manifest().getSpec());
  }

  public Manifest manifest() {
    return index.manifest();
  }

  public String name() {
    return manifest().getSpec().getName();
  }

  public long version() {
    return manifest().getSpec().getVersion();
  }

  /** The length of its file. */
  public long fileSize() {
    return file.bytes();
  }

  /** Up to {@code most} bytes of its file, for {@link ModelFiles#adopt}; none at the end. */
  public byte[] fileBytes(long offset, int most) throws IOException {
    return file.read(offset, (int) Math.max(0, Math.min(most, file.bytes() - offset)));
  }

  /** The rows of W from {@code from} up to but not including {@code to}. */
  public Matrix rows(int from, int to) throws IOException {
    return reader.unwrapping(() -> reader.rows(from, to));
  }

  ModelIndex index() {
    return index;
  }

  Packed strip(int number) throws IOException {
    return file.read(index.places().get(number), Packed.parser());
  }

  /** Makes what the core needs to serve this version. Call it once, before any shard is read. */
  public Model prepare(LoadProgress progress) throws IOException {
    Model model =
        reader.unwrapping(
            () ->
                new Model(
                    manifest(),
                    Heap.usableBytes() / 2,
                    (design, decoder, checkpoints, neededBytes) -> {
                      requireHeap(neededBytes);
                      return checksFile
                          .read(checkpoints)
                          .orElseGet(() -> check(design, decoder, checkpoints, progress));
                    }));
    if (pending != null) {
      ModelRehearsal.run(model);
    } else if (model.design().code().tableBytes() > 0) {
      // A start does not wait for the tables, though a request that comes at once may.
      background.execute(model.decoder()::prepare);
    }
    progress.reached(1);
    return model;
  }

  private void requireHeap(long bytes) {
    if (!Heap.hasRoomToWork(bytes)) {
      throw new Refusal(
          Status.Code.RESOURCE_EXHAUSTED,
          "The heap has no room for the %d MiB that the code and the result check of '%s' take; drop a model, or raise -Xmx in OUTPACE_COORDINATOR_JAVA_OPTS."
              .formatted((bytes >> 20) + 1, name()));
    }
  }

  private Checks check(
      Design design, Decoder decoder, Checkpoints checkpoints, LoadProgress progress) {
    Checks checks =
        shards.check(design, decoder, checkpoints, /* keep= */ pending != null, progress);
    if (StoredShape.of(manifest().getSpec()).bytes() >= LEAST_BYTES_TO_KEEP_CHECKS) {
      onceCommitted(() -> checksFile.write(checkpoints, checks));
    }
    return checks;
  }

  private synchronized void onceCommitted(Runnable step) {
    if (committed) {
      step.run();
    } else {
      afterCommit = step;
    }
  }

  /** The shard of one node, which may have to be encoded first. The caller closes it. */
  public ShardReader shard(Model model, int node) {
    return shards.open(model, node);
  }

  /** How much of all its shards has been read out, from 0 to 1. */
  public double sentShare() {
    return shards.sentShare(manifest().getSpec().getDesign().getEdges());
  }

  /** Makes a new version durable under its temporary name, after which committing is quick. */
  public void sync() throws IOException {
    if (pending != null) {
      pending.sync();
    }
  }

  /** Gives a new version its name. This is the one step at which the old version gives way. */
  public synchronized void commit() throws IOException {
    if (pending != null && !committed) {
      pending.commit();
      committed = true;
      afterCommit.run();
    }
  }

  @Override
  public void close() {
    try {
      reader.close();
    } catch (IOException e) {
      LOG.warn("Could not close a version of '{}': {}", name(), IoErrors.describe(e));
    }
    shards.discard();
    if (pending != null) {
      pending.discard();
    }
  }
}
