package dev.outpace.lab.results;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One request: a line of {@code requests.csv}. Times are in real milliseconds.
 *
 * @param point the point of the sweep, from 1
 * @param seed as text, since JSON readers round large numbers
 * @param code the kind of code that the model is stored with; empty if it was not recorded
 * @param request from 1; equal numbers have equal delays under one seed
 * @param hung whether the request outlived its deadline without so much as an error
 * @param sentMs the intended send time, from the start of the point
 * @param queueMs the part of {@code modelMs} that was spent behind other requests
 * @param paperMs the model at the paper's costs, on an idle cluster; null in format 1
 * @param work null if no answer came
 */
public record Row(
    int point,
    String seed,
    Variant variant,
    String code,
    long request,
    Status status,
    boolean hung,
    String error,
    double sentMs,
    double sendLagMs,
    double wallMs,
    double modelMs,
    double queueMs,
    @Nullable Double paperMs,
    double boundMs,
    List<Double> delayMs,
    @Nullable Work work) {

  /**
   * Where the time and the work of an answered request went.
   *
   * @param batch as in the logs
   * @param waitMs behind other batches, on a node or for the downlink
   * @param hiddenMs decoding and checking that overlapped emulated waits; null in format 1
   * @param userWaitMs how long the answer lay waiting while other users of its process decoded,
   *     which the wall clock leaves out
   * @param decoding the algorithm that ran; empty in format 1
   * @param decoder the edge node that decoded, from 1, or 0 for none
   */
  public record Work(
      String batch,
      double batchingMs,
      double waitMs,
      double computeMs,
      double linkMs,
      double decodeMs,
      double downlinkMs,
      @Nullable Double hiddenMs,
      double userWaitMs,
      String decoding,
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
   * @param waitMs how long it was busy with earlier batches
   * @param lastMs when its last products arrived, after the work went out
   * @param lagMs how far it was behind its pace then
   */
  public record Node(long products, double waitMs, double lastMs, double lagMs) {}

  public Row atPoint(int number) {
    return new Row(
        number, seed, variant, code, request, status, hung, error, sentMs, sendLagMs, wallMs,
        modelMs, queueMs, paperMs, boundMs, delayMs, work);
  }

  public boolean ok() {
    return status == Status.OK;
  }

  double endedMs() {
    return sentMs + wallMs + (work == null ? 0 : work.userWaitMs());
  }
}
