package dev.outpace.coding.model;

import dev.outpace.coding.policy.RecentTimes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The latency model under load. The paper looks at one request on an idle cluster; here requests
 * wait for each other, by the rules that a paced cluster follows. For one thread.
 *
 * <ul>
 *   <li>A node serves one request at a time, in order of arrival. Its delay starts when it takes
 *       the request up, and keeps it busy. A stop frees it at once.
 *   <li>More work on a request joins the back of the node's queue, unless the node has yet to
 *       finish what it had.
 *   <li>The downlink sends one answer at a time, in order of readiness.
 * </ul>
 *
 * <p>Requests of different designs may share one queue, as they would share a cluster.
 */
public final class ClusterQueue {
  final Events events = new Events();
  final List<QueuedNode> nodes;

  private final Map<LatencyModel, RecentTimes> series = new HashMap<>();
  private double downlinkFree = Double.NEGATIVE_INFINITY;
  private long lastSentNanos = Long.MIN_VALUE;

  public ClusterQueue(int edges) {
    nodes = IntStream.range(0, edges).mapToObj(node -> new QueuedNode(events)).toList();
  }

  /**
   * The requests a second that a design completes when it never runs out of them.
   *
   * @param delayNanos for each of many requests, the delays as injected
   */
  public static double capacity(LatencyModel model, long[][] delayNanos) {
    ClusterQueue queue = new ClusterQueue(model.computation.schedule.edges());
    for (long[] delays : delayNanos) {
      queue.send(model, 0, delays);
    }
    queue.drain();
    return delayNanos.length * 1e9 / queue.downlinkFree;
  }

  /**
   * Sends a request. Call this in order of the send times, which may count from any origin that
   * keeps them within some days of 0.
   *
   * @param delayNanos the delays as injected, so already stretched by the time scale
   */
  public QueuedRequest add(LatencyModel model, long sentNanos, long[] delayNanos) {
    if (sentNanos < lastSentNanos) {
      throw new IllegalArgumentException(
          "a request at " + sentNanos + " ns follows one at " + lastSentNanos);
    }
    advanceTo(sentNanos);
    return send(model, sentNanos, delayNanos);
  }

  private QueuedRequest send(LatencyModel model, long sentNanos, long[] delayNanos) {
    RecentTimes recent = series.computeIfAbsent(model, unused -> new RecentTimes());
    QueuedRequest request = new QueuedRequest(this, model, sentNanos, delayNanos, recent);
    request.send();
    return request;
  }

  /** Promises that no request is sent before this moment, which settles those that end by then. */
  public void advanceTo(long nanos) {
    lastSentNanos = Math.max(lastSentNanos, nanos);
    events.runUntil((double) nanos);
  }

  /** When something next happens, rounded up; the largest long if nothing is left to happen. */
  public long nextEventNanos() {
    return (long) Math.ceil(events.next());
  }

  /** Promises that no more requests are sent, which settles all. */
  public void drain() {
    lastSentNanos = Long.MAX_VALUE;
    events.runUntil(Double.MAX_VALUE);
  }

  /** Gives an answer that is ready now its turn on the downlink, and returns how long it waits. */
  double transmit(double nanos) {
    double start = Math.max(downlinkFree, events.now());
    downlinkFree = start + nanos;
    return start - events.now();
  }
}
