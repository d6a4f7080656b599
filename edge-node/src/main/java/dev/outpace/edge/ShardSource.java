package dev.outpace.edge;

import java.util.Set;

/** Where {@link EdgeCore} gets its shards. No call blocks. */
public interface ShardSource {
  /** Finds or fetches the shard, then calls the core's {@code obtained} or {@code unobtainable}. */
  void obtain(long version);

  /** Removes every stored shard but these, and stops fetching others. */
  void keepOnly(Set<Long> versions);

  /** The heap that the shards leave for jobs and decodings. */
  long spareBytes();

  /** A count that grows while any shard is being received or read. */
  long fetchedBytes();
}
