package dev.outpace.coding.model;

import dev.outpace.coding.scheme.Schedule;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What one design's messages cost on the nodes' links, in nanoseconds. Only the numbers that they
 * carry are counted, and no framing. Immutable.
 */
final class LinkCosts {
  private final Setting setting;
  private final Schedule schedule;
  private final Link[] links;

  /** One row's products with all u vectors, or one column of X. */
  private final double rowBytes;

  LinkCosts(Setting setting, Schedule schedule) {
    this.setting = setting;
    this.schedule = schedule;
    links = IntStream.range(0, setting.edges()).mapToObj(setting::link).toArray(Link[]::new);
    rowBytes = setting.users() * (setting.arithmetic().byteSize(1, Long.SIZE) / (double) Long.SIZE);
  }

  boolean ideal() {
    return Arrays.stream(links).allMatch(Link.IDEAL::equals);
  }

  double delay(int node) {
    return (double) links[node].delayNanos();
  }

  /** The time to send X to a node. */
  double vectors(int node) {
    return links[node].sendingNanos(setting.cols() * rowBytes);
  }

  /** The time to send the products of this many symbols, in either direction. */
  double products(int node, int symbols) {
    return links[node].sendingNanos((double) symbols * schedule.symbolRows() * rowBytes);
  }

  /** From the moment that a decoding node's products have left until its answer is back. */
  double answer(int node) {
    return links[node].sendingNanos(setting.rows() * rowBytes) + 2 * delay(node);
  }
}
