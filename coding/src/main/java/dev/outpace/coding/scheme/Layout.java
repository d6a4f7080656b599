package dev.outpace.coding.scheme;

/** How coded symbols are dealt into the nodes' queues: the paper's assignment matrix A. */
public sealed interface Layout {
  /** The irregular-repetition assignment, with this many symbols in every queue. */
  record Cyclic(int queueSymbols) implements Layout {}

  /** MDS-R's assignment: one batch of symbols for every set of {@code copies} nodes. */
  record Combinatorial(int copies) implements Layout {}
}
