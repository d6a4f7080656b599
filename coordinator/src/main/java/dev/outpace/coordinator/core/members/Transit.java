package dev.outpace.coordinator.core.members;

import dev.outpace.coding.model.Link;
import dev.outpace.runtime.loop.Loop;
import java.util.ArrayList;
import java.util.List;

/** What is known of one batch's messages on one node's link. */
final class Transit {
  final Link link;

  /**
   * Orders to work, and products, that have set out and have not reached the other end's stream.
   */
  int underway;

  /** The last ping that went ahead of the latest order to work. */
  long afterPing = -1;

  /** Whether the node has been sent X, and is not known to lack it. */
  boolean hasX;

  /** Whether a stop is the latest order that has reached the node. */
  boolean stopped;

  /** Orders to decode, less their answers. */
  int decodings;

  /** The results that a fault has delayed. */
  final List<Loop.Timer> heldBack = new ArrayList<>();

  long workNanos;
  long productsNanos;
  long decodeNanos;
  long decodedNanos;

  Transit(Link link) {
    this.link = link;
  }

  LinkTimes times() {
    return new LinkTimes(workNanos, productsNanos, decodeNanos, decodedNanos);
  }
}
