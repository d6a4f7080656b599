package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.model.Link;
import dev.outpace.coordinator.core.members.Members;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.v1.Decoded;
import dev.outpace.v1.Products;

/** What a batch asks of a node's link, which so far is neither measured nor emulated. */
@SuppressWarnings("unused")
final class NodeLinks {
  record Times(long workNanos, long productsNanos, long decodeNanos, long decodedNanos) {}

  private NodeLinks() {}

  static void open(Node node, long batch, Link link) {}

  static void close(Node node, long batch) {}

  static boolean inTransit(Node node, long batch, long answeredPing, long orderedAfterPing) {
    return answeredPing <= orderedAfterPing;
  }

  static long lastPing(Members members) {
    return members.lastPing();
  }

  static long roundTripNanos(Node node, long batch, long bytesDown, long bytesUp) {
    return 0;
  }

  static Times linkTimes(Node node, long batch) {
    return new Times(0, 0, 0, 0);
  }

  static long memoryBytes(Node node) {
    return Long.MAX_VALUE;
  }

  static long queueNanos(Products products) {
    return 0;
  }

  static String algorithm(Decoded decoded) {
    return "";
  }
}
