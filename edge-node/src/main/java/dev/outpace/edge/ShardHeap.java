package dev.outpace.edge;

import dev.outpace.runtime.Heap;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/**
 * What one node's shards take of its share of the heap, those on their way included, and what that
 * leaves.
 */
final class ShardHeap {
  /** The young generation, which large arrays bypass, and what an idle node holds. */
  private static final long FIXED_BYTES = 32 << 20;

  private final SharedHeap shared;
  private final Map<Long, Long> taken = new HashMap<>();
  private volatile long takenBytes;

  ShardHeap(SharedHeap shared) {
    this.shared = shared;
  }

  SharedHeap shared() {
    return shared;
  }

  /** Refuses what the heap has no room for, where making it would end the process. */
  static void require(long bytes) throws IOException {
    if (!Heap.hasRoomFor(bytes)) {
      throw new IOException(
          "Its heap has no room for a shard of %d MiB; drop a model, or raise -Xmx in OUTPACE_EDGE_JAVA_OPTS."
              .formatted(bytes >> 20));
    }
  }

  /** Whether something that all nodes share, and can do without, leaves most room for batches. */
  boolean canSpare(long bytes) {
    return bytes / shared.nodes() <= spareBytes() / 2 && (bytes == 0 || Heap.hasRoomFor(bytes));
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
    int nodes = shared.nodes();
    long left = (shared.bytes() - FIXED_BYTES) / nodes - takenBytes;
    return Math.max(shared.bytes() / nodes / 16, left / 4 * 3);
  }

  /** What {@link #require} would allow an idle node, foreseen without collecting garbage. */
  long roomBytes() {
    return Math.max(0, Heap.shardBytes(shared.bytes()) / shared.nodes() - takenBytes);
  }

  private void recount() {
    takenBytes = taken.values().stream().mapToLong(Long::longValue).sum();
  }
}
