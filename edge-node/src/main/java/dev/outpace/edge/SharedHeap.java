package dev.outpace.edge;

import com.google.common.collect.MapMaker;
import dev.outpace.runtime.wire.Decoder;
import java.util.Map;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** The heap of a process, of which each of its nodes has an equal share. */
final class SharedHeap {
  private final long bytes;
  private final IntSupplier nodes;
  private final Map<Long, Decoder> decoders = new MapMaker().weakValues().makeMap();

  private long buildingNanos;
  private @Nullable Long buildingSince;

  SharedHeap(long bytes, IntSupplier nodes) {
    this.bytes = bytes;
    this.nodes = nodes;
  }

  long bytes() {
    return bytes;
  }

  int nodes() {
    return Math.max(1, nodes.getAsInt());
  }

  /**
   * The decoder of each version that some node holds. A code's tables grow with W and not with a
   * shard, so a copy for each node would soon outweigh the shards.
   */
  Map<Long, Decoder> decoders() {
    return decoders;
  }

  /** Builds a code's tables, which takes long for a long LT code. For one thread at a time. */
  void build(Runnable tables) {
    setBuilding(true);
    try {
      tables.run();
    } finally {
      setBuilding(false);
    }
  }

  private synchronized void setBuilding(boolean building) {
    buildingNanos = buildingNanos();
    buildingSince = building ? System.nanoTime() : null;
  }

  /** The time spent in {@link #build} so far. It only computes, so time in it is progress. */
  synchronized long buildingNanos() {
    return buildingNanos + (buildingSince == null ? 0 : System.nanoTime() - buildingSince);
  }
}
