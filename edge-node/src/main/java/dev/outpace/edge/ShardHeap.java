package dev.outpace.edge;

import dev.outpace.runtime.Heap;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** What the shards take of the heap, those on their way included, and what that leaves. */
final class ShardHeap {
  /** The young generation, which large arrays bypass, and what an idle node holds. */
  private static final long FIXED_BYTES = 32 << 20;

  private final long heapBytes;
  private final Map<Long, Long> taken = new HashMap<>();
  private volatile long takenBytes;

  ShardHeap(long heapBytes) {
    this.heapBytes = heapBytes;
  }

  /** Refuses what the heap has no room for, where making it would end the process. */
  static void require(long bytes) throws IOException {
    if (!Heap.hasRoomFor(bytes)) {
      throw new IOException(
          "Its heap has no room for a shard of %d MiB; drop a model, or raise -Xmx in OUTPACE_EDGE_JAVA_OPTS."
              .formatted(bytes >> 20));
    }
  }

  /** Whether something that the node can do without leaves most of the room for batches. */
  boolean canSpare(long bytes) {
    return bytes <= spareBytes() / 2 && (bytes == 0 || Heap.hasRoomFor(bytes));
  }

  void take(long version, long bytes) {
    taken.merge(version, bytes, Long::sum);
    recount();
  }

  void release(long version) {
    taken.remove(version);
    recount();
  }

  void keepOnly(Set<Long> versions) {
    taken.keySet().retainAll(versions);
    recount();
  }

  /** For any thread. A quarter of what is left stays free, for the collector and for errors. */
  long spareBytes() {
    return Math.max(heapBytes / 16, (heapBytes - FIXED_BYTES - takenBytes) / 4 * 3);
  }

  /** What {@link #require} would allow an idle node, foreseen without collecting garbage. */
  long roomBytes() {
    return Math.max(0, Heap.shardBytes(heapBytes) - takenBytes);
  }

  private void recount() {
    takenBytes = taken.values().stream().mapToLong(Long::longValue).sum();
  }
}
