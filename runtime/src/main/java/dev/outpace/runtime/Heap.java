package dev.outpace.runtime;

import java.lang.management.ManagementFactory;

/** Lets a role refuse a large allocation, where running out of memory would end it. */
public final class Heap {
  /** The rest is the young generation, and room for requests. */
  private static final double SHARE_FOR_MODELS = 0.8;

  /** Their share of a heap so small that {@link #BASE_BYTES} would be most of it. */
  private static final double LEAST_SHARE_FOR_MODELS = 0.7;

  /** The young generation, and what an idle role holds. */
  private static final long BASE_BYTES = 32 << 20;

  private Heap() {}

  /** What a role has for its models and its requests together. */
  public static long usableBytes() {
    long max = Runtime.getRuntime().maxMemory();
    return Math.max(max / 4, max - BASE_BYTES);
  }

  /** What models or shards may take of a heap of this size, with all that an idle role holds. */
  private static long modelBytes(long heapBytes) {
    double usual = Math.min(heapBytes * SHARE_FOR_MODELS, (double) (heapBytes - BASE_BYTES));
    return (long) Math.max(heapBytes * LEAST_SHARE_FOR_MODELS, usual);
  }

  /** What shards may take of an idle node's heap of this size. */
  public static long shardBytes(long heapBytes) {
    return modelBytes(heapBytes) - BASE_BYTES / 2;
  }

  /** A value of -Xmx, in MiB, at which a node has room for so many bytes of shards. */
  public static long mebibytesForShards(long bytes) {
    // The collector keeps a few percent of -Xmx to itself.
    return (long) ((double) bytes / SHARE_FOR_MODELS * 1.05 + 2 * BASE_BYTES) >> 20;
  }

  /** Whether a model or a shard of this size leaves enough for requests. */
  public static boolean hasRoomFor(long bytes) {
    return fits(bytes, modelBytes(Runtime.getRuntime().maxMemory()));
  }

  /** Whether this much can be allocated at all, beside a model that has been given its room. */
  public static boolean hasRoomToWork(long bytes) {
    return fits(bytes, Runtime.getRuntime().maxMemory() - BASE_BYTES / 2);
  }

  private static boolean fits(long bytes, long bound) {
    if (usedBytes() + bytes <= bound) {
      return true;
    }
    ManagementFactory.getMemoryMXBean().gc();
    return usedBytes() + bytes <= bound;
  }

  private static long usedBytes() {
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
