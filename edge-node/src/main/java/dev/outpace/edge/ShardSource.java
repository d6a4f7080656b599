package dev.outpace.edge;

import dev.outpace.v1.RevisionId;
import java.util.Set;

/** Where {@link EdgeCore} gets its shards, and what else it keeps on disk. No call blocks. */
public interface ShardSource {
  /**
   * Finds the shard, or fetches it from this coordinator, then calls the core's {@code obtained} or
   * {@code unobtainable}.
   */
  void obtain(long version, int coordinator);

  /** Breaks off the transfers from this coordinator. What has arrived is kept. */
  void stopFetchingFrom(int coordinator);

  /** The revision that was last stored by {@link #witness}, in this run or an earlier one. */
  RevisionId witnessed();

  /** Stores the revision, then calls the core's {@code report}. */
  void witness(RevisionId confirmed);

  /** Removes every stored shard but these, and stops fetching others. */
  void keepOnly(Set<Long> versions);

  /** The heap that the shards leave for jobs and decodings. */
  long spareBytes();

  /** The heap that is left for more shards. */
  long roomBytes();

  /** A count that grows while any shard is being received or read, or a code's tables built. */
  long fetchedBytes();
}
