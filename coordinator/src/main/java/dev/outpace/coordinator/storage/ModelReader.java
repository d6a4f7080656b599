package dev.outpace.coordinator.storage;

import dev.outpace.coding.code.StreamEncoder;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.RowSource;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.runtime.store.RecordFile;
import dev.outpace.runtime.store.RecordPlace;
import dev.outpace.v1.Packed;
import io.grpc.Status;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** Reads and encodes the W of an open model file. Safe for many threads. */
final class ModelReader implements Closeable {
  /** A W of this size is encoded from the heap, and does not wait behind a large one. */
  private static final long SMALL_BYTES = 2 << 20;

  private final ModelIndex index;
  private final StoredShape shape;
  private final RecordFile file;
  private final Path scratchFolder;
  private final Executor encoder;
  private volatile boolean closed;

  ModelReader(ModelIndex index, RecordFile file, Path scratchFolder, Executor encoder) {
    this.index = index;
    this.shape = StoredShape.of(index.manifest().getSpec());
    this.file = file;
    this.scratchFolder = scratchFolder;
    this.encoder = encoder;
  }

  /** W, for one thread. Read it within {@link #unwrapping}. */
  RowSource w() {
    return new SourceRows(index, SourceRows.buffered(file));
  }

  Matrix rows(int from, int to) {
    Matrix rows = shape.arithmetic().zeros(to - from, shape.cols());
    w().read(from, to - from, 0, rows, 0);
    return rows;
  }

  /**
   * Makes the shards of these nodes.
   *
   * @param verify whether the file may have been damaged since it was last read through
   */
  CompletableFuture<CodedRows> encode(
      Design design,
      Supplier<StreamEncoder> code,
      Collection<Integer> nodes,
      boolean verify,
      LoadProgress progress) {
    boolean small = shape.bytes() <= SMALL_BYTES;
    LoadProgress whileOpen =
        share -> {
          checkOpen();
          progress.reached(share);
        };
    return CompletableFuture.supplyAsync(
        () -> {
          try {
            if (verify) {
              verify();
            }
            return fill(new CodedRows(scratchFolder, design, shape, nodes), code, small, whileOpen);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        },
        small ? Runnable::run : encoder);
  }

  private void verify() throws IOException {
    for (RecordPlace place : index.places()) {
      file.read(place, Packed.parser());
    }
  }

  private CodedRows fill(
      CodedRows rows, Supplier<StreamEncoder> code, boolean small, LoadProgress progress) {
    try (ScatteredReads bytes = new ScatteredReads(file)) {
      if (!rows.isEmpty()) {
        RowSource w = small ? rows(0, shape.rows()) : new SourceRows(index, bytes);
        rows.encode(code.get(), w, progress);
      }
      return rows;
    } catch (RuntimeException | Error e) {
      Encoding.close(rows);
      throw e;
    }
  }

  /**
   * Runs work that reads W or waits for an encoding, and throws what really went wrong.
   *
   * @throws Refusal if the version was replaced or dropped meanwhile
   */
  <T> T unwrapping(Supplier<T> work) throws IOException {
    try {
      return work.get();
    } catch (CompletionException | UncheckedIOException wrapper) {
      checkOpen();
      Throwable cause = wrapper;
      while (cause instanceof CompletionException || cause instanceof UncheckedIOException) {
        cause = cause.getCause();
      }
      if (cause instanceof IOException io) {
        throw io;
      }
      throw cause instanceof RuntimeException unchecked ? unchecked : wrapper;
    }
  }

  private void checkOpen() {
    if (closed) {
      throw replaced();
    }
  }

  static Refusal replaced() {
    return new Refusal(Status.Code.NOT_FOUND, "This version has been replaced.");
  }

  @Override
  public void close() throws IOException {
    closed = true;
    file.close();
  }
}
