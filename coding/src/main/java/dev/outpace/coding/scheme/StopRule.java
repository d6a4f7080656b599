package dev.outpace.coding.scheme;

/** When the computation ends. Counts are in symbols. */
public sealed interface StopRule {
  /**
   * Stop at {@code distinct} different symbols and {@code total} (the paper's p) in all.
   *
   * @param discardExtra whether only the {@code distinct} symbols of highest diversity are kept
   */
  record Counts(int distinct, int total, boolean discardExtra) implements StopRule {}

  /** Stop when this many nodes (the paper's ξ) have finished their queues. */
  record WholeNodes(int nodes) implements StopRule {}
}
