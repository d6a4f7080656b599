package dev.outpace.coordinator.core.batch;

import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.Limits;

/**
 * When a batch stops waiting for more vectors.
 *
 * @param mostVectors it is full at this many, which is u of Section II
 * @param windowNanos it waits no longer than this
 * @param eager whether it waits only while an earlier batch like it runs
 */
public record Batching(int mostVectors, long windowNanos, boolean eager) {
  /** The window only keeps a batch that is stuck from holding up the next. */
  public static final Batching EAGER = new Batching(Limits.BATCH_VECTORS, 50_000_000, true);

  /** Vectors and products of this size stay in the processor's cache from one step to the next. */
  private static final long CACHED_BYTES = 2 << 20;

  /** With so many vectors to a pass over W, the kernel no longer waits for memory. */
  private static final int KERNEL_VECTORS = 12;

  /** The paper's batches. */
  public static Batching fixed(int vectors, long windowNanos) {
    return new Batching(vectors, windowNanos, false);
  }

  /** The vectors in a full batch of this model, if memory allows. */
  int width(Model model) {
    if (!eager) {
      return mostVectors;
    }
    long entries = (long) model.design().rows() + model.scaling().cols();
    long passes = CACHED_BYTES / model.arithmetic().byteSize(KERNEL_VECTORS, entries);
    return (int) Math.min(mostVectors, KERNEL_VECTORS * Math.max(1, passes));
  }
}
