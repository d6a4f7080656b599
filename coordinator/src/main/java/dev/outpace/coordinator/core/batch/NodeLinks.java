package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.model.Link;
import dev.outpace.coordinator.core.members.LinkTimes;
import dev.outpace.coordinator.core.members.Members;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.v1.Decoded;
import dev.outpace.v1.Products;

/** What a batch asks of a node's link. */
@SuppressWarnings("unused")
final class NodeLinks {
  private NodeLinks() {}

  static void open(Node node, long batch, Link link) {
    node.open(batch, link);
  }

  static void close(Node node, long batch) {
    node.close(batch);
  }

  static boolean inTransit(Node node, long batch, long answeredPing, long orderedAfterPing) {
    return node.inTransit(batch);
  }

  static long lastPing(Members members) {
    return 0;
  }

  static long roundTripNanos(Node node, long batch, long bytesDown, long bytesUp) {
    return node.roundTripNanos(batch, bytesDown, bytesUp);
  }

  static LinkTimes linkTimes(Node node, long batch) {
    return node.linkTimes(batch);
  }

  static long memoryBytes(Node node) {
    return node.memoryBytes();
  }

  static long queueNanos(Products products) {
    return products.getQueueNanos();
  }

  static String algorithm(Decoded decoded) {
    return decoded.getAlgorithm();
  }
}
