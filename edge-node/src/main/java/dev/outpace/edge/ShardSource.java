package dev.outpace.edge;

import java.util.Set;

/** Where {@link EdgeCore} gets its shards. Neither call blocks. */
public interface ShardSource {
  /** Finds or fetches the shard, then calls the core's {@code obtained} or {@code unobtainable}. */
  void obtain(long version);

  /** Removes every stored shard but these. */
  void keepOnly(Set<Long> versions);
}
