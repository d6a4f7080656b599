package dev.outpace.coding.model;

/**
 * Where the time of one request goes in the model.
 *
 * @param products the rows multiplied by all nodes until the stop, the paper's P
 */
public record Latency(
    double computeMillis, double decodeMillis, double downlinkMillis, long products) {
  public double totalMillis() {
    return computeMillis + decodeMillis + downlinkMillis;
  }
}
