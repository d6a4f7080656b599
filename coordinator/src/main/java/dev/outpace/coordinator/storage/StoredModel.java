package dev.outpace.coordinator.storage;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.catalog.QueueEncoder;
import dev.outpace.runtime.IoErrors;
import dev.outpace.runtime.store.PendingFile;
import dev.outpace.runtime.store.RecordFile;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Manifest;
import dev.outpace.v1.Packed;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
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

  private final ModelIndex index;
  private final Shape shape;
  private final RecordFile file;
  private final @Nullable PendingFile pending;
  private final Set<Integer> asked = ConcurrentHashMap.newKeySet();

  StoredModel(ModelFiles files, ModelIndex index, Path path, @Nullable PendingFile pending)
      throws IOException {
    this.index = index;
    this.shape = Shape.of(index.manifest().getSpec());
    this.file = new RecordFile(path, files.file(index.manifest().getSpec().getName()));
    this.pending = pending;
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
    Matrix rows = shape.arithmetic().zeros(to - from, shape.cols());
    for (int row = from; row < to; ) {
      Matrix strip = Matrices.unpack(strip(row / index.stripRows()), shape.arithmetic());
      int skipped = row % index.stripRows();
      int count = Math.min(to - row, strip.rows() - skipped);
      rows.copyRows(row - from, strip, skipped, count);
      row += count;
    }
    return rows;
  }

  ModelIndex index() {
    return index;
  }

  Packed strip(int number) throws IOException {
    return file.read(index.places().get(number), Packed.parser());
  }

  /** Makes what the core needs to serve this version. Call it once, before any shard is read. */
  public Model prepare(LoadProgress progress) throws IOException {
    Model model = new Model(manifest(), rows(0, shape.rows()), new SecureRandom());
    progress.reached(1);
    return model;
  }

  /** The shard of one node. */
  public QueueEncoder queue(Model model, int node) throws IOException {
    asked.add(node);
    return model.queue(rows(0, shape.rows()), node);
  }

  /** How much of all its shards has been read out, from 0 to 1. */
  public double sentShare() {
    return (double) asked.size() / manifest().getSpec().getDesign().getEdges();
  }

  /** Makes a new version durable under its temporary name, after which committing is quick. */
  public void sync() throws IOException {
    if (pending != null) {
      pending.sync();
    }
  }

  /** Gives a new version its name. This is the one step at which the old version gives way. */
  public void commit() throws IOException {
    if (pending != null) {
      pending.commit();
    }
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      LOG.warn("Could not close a version of '{}': {}", name(), IoErrors.describe(e));
    }
    if (pending != null) {
      pending.discard();
    }
  }
}
