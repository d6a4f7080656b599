package dev.outpace.coordinator.storage;

import dev.outpace.runtime.IoErrors;
import java.io.IOException;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * {@link CodedRows} that are made or being made, and who still needs them. They go once every node
 * that they are for has been sent its shard, or nobody has read them for a while. Safe for many
 * threads.
 */
final class Encoding {
  private static final Logger LOG = LoggerFactory.getLogger(Encoding.class);

  /** A node whose transfer broke comes back within this time, and then needs no new encoding. */
  private static final long IDLE_SECONDS = 60;

  /** Forgotten once they are discarded, since they may be in the heap. */
  private CompletableFuture<CodedRows> rows;

  private final Set<Integer> unsent;
  private int readers = 1;
  private int releases;

  /** Its maker counts as a reader, until it calls {@link #release}. */
  Encoding(CompletableFuture<CodedRows> rows, Collection<Integer> nodes) {
    this.rows = rows;
    this.unsent = new HashSet<>(nodes);
  }

  synchronized CompletableFuture<CodedRows> rows() {
    return rows;
  }

  /** Adds a reader, unless the rows are gone or could not be made. */
  synchronized boolean tryRetain() {
    if (rows.isCompletedExceptionally()) {
      return false;
    }
    readers++;
    return true;
  }

  synchronized void sent(int node) {
    unsent.remove(node);
  }

  synchronized void release() {
    int release = ++releases;
    if (--readers == 0 && unsent.isEmpty()) {
      discard();
    } else if (readers == 0) {
      var unused =
          rows.whenCompleteAsync(
              (made, failure) -> discardIfIdleSince(release),
              CompletableFuture.delayedExecutor(IDLE_SECONDS, TimeUnit.SECONDS, Runnable::run));
    }
  }

  private synchronized void discardIfIdleSince(int release) {
    if (readers == 0 && releases == release) {
      discard();
    }
  }

  /** Frees the scratch space now, or once the encoder has finished with it. */
  synchronized void discard() {
    var unused = rows.thenAccept(Encoding::close);
    rows = CompletableFuture.failedFuture(ModelReader.replaced());
  }

  static void close(CodedRows rows) {
    try {
      rows.close();
    } catch (IOException e) {
      LOG.warn("Could not free a scratch file: {}", IoErrors.describe(e));
    }
  }
}
