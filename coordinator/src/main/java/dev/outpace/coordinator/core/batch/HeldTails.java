package dev.outpace.coordinator.core.batch;

/** Keeps the nodes of one batch from the ends of their queues, until those seem to be needed. */
interface HeldTails {
  /** A node's products have arrived up to this row. */
  void arrived(int node, int rows, long sinceStartNanos);

  /** Raises the limits of the nodes that should go further now. */
  void review(Dispatch dispatch, int[] done);

  /** The nodes have been stopped. They start again only if their products do not decode. */
  void stopped();
}
