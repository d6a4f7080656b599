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

  /** Products of this size stay in the processor's cache from one step to the next. */
  private static final long PRODUCT_BYTES = 2 << 20;

  /** Even as doubles, such an X passes a proxy's usual limit of 1 MiB. */
  private static final long X_BYTES = 500_000;

  /** With so many vectors to a pass over W, the kernel no longer waits for memory. */
  private static final int LEAST_VECTORS = 10;

  /** The kernel over GF(p) takes three vectors at a time. */
  private static final int TILE_VECTORS = 3;

  /** The paper's batches. */
  public static Batching fixed(int vectors, long windowNanos) {
    return new Batching(vectors, windowNanos, false);
  }

  /** The vectors in a full batch of this model, if memory allows. */
  int width(Model model) {
    if (!eager) {
      return mostVectors;
    }
    long byProducts = PRODUCT_BYTES / model.arithmetic().byteSize(1, model.design().rows());
    long byX = X_BYTES / model.arithmetic().byteSize(1, model.scaling().cols());
    long fitting = Math.min(mostVectors, Math.min(byProducts, byX));
    return (int) Math.max(LEAST_VECTORS, fitting - fitting % TILE_VECTORS);
  }
}
