package dev.outpace.coordinator.core.catalog;

import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * How far the shards of a staged model have come.
 *
 * @param decodes whether the symbols on the nodes that serve it now decode
 * @param fetching the nodes that may yet serve it, and do not so far
 * @param progress a number that changes while shards move
 */
public record ShardPlacement(BooleanSupplier decodes, List<String> fetching, long progress) {
  public ShardPlacement(boolean servable, List<String> fetching, long progress) {
    this(() -> servable, fetching, progress);
  }

  /** Whether the nodes that serve it can answer. This may test a rank, so keep it off the loop. */
  public boolean servable() {
    return decodes.getAsBoolean();
  }
}
