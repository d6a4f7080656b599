package dev.outpace.lab.results;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One request: a line of {@code requests.csv}. Times are in real milliseconds.
 *
 * @param point the point of the sweep, from 1
 * @param request from 1; equal numbers have equal delays
 * @param hung whether the request outlived its deadline without so much as an error
 * @param sentMs the intended send time, from the start of the point
 * @param work null if no answer came
 */
public record Row(
    int point,
    Variant variant,
    long request,
    Status status,
    boolean hung,
    String error,
    double sentMs,
    double sendLagMs,
    double wallMs,
    double modelMs,
    double boundMs,
    List<Double> delayMs,
    @Nullable Work work) {

  /**
   * Where the time and the work of an answered request went.
   *
   * @param batch as in the logs
   * @param decoder the edge node that decoded, from 1, or 0 for none
   */
  public record Work(
      String batch,
      double batchingMs,
      double computeMs,
      double decodeMs,
      double downlinkMs,
      long usedProducts,
      int decoder,
      List<Node> nodes) {
    public long products() {
      return nodes.stream().mapToLong(Node::products).sum();
    }
  }

  /**
   * What one edge node delivered before the stop.
   *
   * @param lastMs when its last products arrived, after the work went out
   * @param lagMs how far it was behind its pace then
   */
  public record Node(long products, double lastMs, double lagMs) {}

  public boolean ok() {
    return status == Status.OK;
  }

  double endedMs() {
    return sentMs + wallMs;
  }
}
