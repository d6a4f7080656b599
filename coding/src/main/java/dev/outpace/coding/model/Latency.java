package dev.outpace.coding.model;

/**
 * Where the time of one request goes in the model. The first three parts are those of equations (9)
 * and (10): τ = Lc + Ldec + Ld.
 *
 * @param computeMillis Lc, as it would be on an idle cluster with ideal links
 * @param linkMillis what the nodes' links add
 * @param queueMillis what waiting behind other requests adds, at the nodes and for the downlink
 * @param products the rows multiplied by all nodes until the stop: P of equation (4)
 */
public record Latency(
    double computeMillis,
    double decodeMillis,
    double downlinkMillis,
    double linkMillis,
    double queueMillis,
    long products) {

  public double totalMillis() {
    return computeMillis + decodeMillis + downlinkMillis + linkMillis + queueMillis;
  }
}
