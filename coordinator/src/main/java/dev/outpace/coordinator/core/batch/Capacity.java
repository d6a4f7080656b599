package dev.outpace.coordinator.core.batch;

import dev.outpace.coordinator.core.MemoryBudget;
import dev.outpace.coordinator.core.catalog.Footprint;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.members.Members;
import dev.outpace.coordinator.core.members.Node;

/**
 * How many vectors of one model fit in the memory that the coordinator and the nodes have now. A
 * node that has no room for even one vector sets no limit: batches go on without it. Work takes
 * half of a node's memory, which leaves the rest for decoding.
 *
 * @param alone how many fit if nothing else is in flight, which may be none
 * @param inFlight how many the cluster takes at once; at least one
 * @param widest the widest batch; at least one
 */
record Capacity(int alone, int inFlight, int widest) {
  static Capacity of(Model model, Members members, MemoryBudget memory) {
    long room = memory.room();
    int alone = Math.min(model.maxVectors(), model.onCoordinator().vectorsIn(room));
    int inFlight = model.onCoordinator().vectorsIn(room / 2);
    long largestDecoder = 0;
    for (Node node : members.holding(model)) {
      Footprint job = model.onNode(node.index);
      int fitting = job.vectorsIn(node.memoryBytes());
      if (fitting > 0 && node.mayYetServe(model.version())) {
        alone = Math.min(alone, fitting);
        inFlight = Math.min(inFlight, job.vectorsIn(node.memoryBytes() / 2));
        largestDecoder =
            Math.max(largestDecoder, node.decodes(model.version()) ? node.memoryBytes() : 0);
      }
    }
    // If there is no room to decode one vector anywhere, users can still decode for themselves.
    int decodable =
        Math.max(
            model.decodingOnCoordinator().vectorsIn(room),
            model.design().code().needsDecoding() && model.design().privacy() == 0
                ? model.decodingOnNode().vectorsIn(largestDecoder)
                : 0);
    inFlight = Math.max(1, decodable > 0 ? Math.min(inFlight, decodable) : inFlight);
    return new Capacity(alone, inFlight, Math.min(model.maxVectors(), inFlight));
  }

  /** The part of its memory for work that so many vectors take on the tightest node. */
  static double nodeShare(Model model, Members members, int vectors) {
    double share = 0;
    for (Node node : members.holding(model)) {
      long bytes = model.onNode(node.index).bytes(vectors);
      if (bytes <= node.memoryBytes() && node.mayYetServe(model.version())) {
        share = Math.max(share, 2.0 * (double) bytes / (double) node.memoryBytes());
      }
    }
    return share;
  }
}
