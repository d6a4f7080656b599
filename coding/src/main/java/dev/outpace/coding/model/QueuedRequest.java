package dev.outpace.coding.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** One request in a {@link ClusterQueue}. Its timeline counts from the moment that it was sent. */
public final class QueuedRequest {
  private final ClusterQueue cluster;
  private final Events events;
  private final LatencyModel model;
  private final Computation computation;
  private final double sentNanos;
  private final long[] delayNanos;
  private final double hedgeNanos;
  private final DoubleConsumer headTimes;
  private final Timeline timeline;
  private final List<Share> shares = new ArrayList<>();

  /** When it will stop if no further node starts on it. */
  private double stopNanos = Double.POSITIVE_INFINITY;

  private boolean forecastDue;
  private boolean stopped;
  private @Nullable Latency latency;

  QueuedRequest(
      ClusterQueue cluster,
      LatencyModel model,
      long sentNanos,
      long[] delayNanos,
      double hedgeNanos,
      DoubleConsumer headTimes) {
    this.cluster = cluster;
    this.events = cluster.events;
    this.model = model;
    this.computation = model.computation;
    this.sentNanos = (double) sentNanos;
    this.delayNanos = delayNanos;
    this.hedgeNanos = hedgeNanos;
    this.headTimes = headTimes;
    this.timeline = computation.timeline();
  }

  /** Whether the queue has been advanced far enough to know the latency. */
  public boolean settled() {
    return latency != null;
  }

  /** The latency, once it is {@link #settled}. */
  public Latency latency() {
    if (latency == null) {
      throw new IllegalStateException("the queue has not been advanced to this request's end");
    }
    return latency;
  }

  void send() {
    events.at(
        sentNanos,
        () -> {
          for (int node = 0; node < delayNanos.length; node++) {
            if (computation.schedule.queueSymbols(node) > 0) {
              shares.add(new Share(node));
            }
          }
          shares.forEach(Share::order);
        });
    if (computation.schedule.hedge() != null) {
      events.at(sentNanos + hedgeNanos, this::hedge);
    }
  }

  /**
   * Gives the request up this long after it was sent, unless the nodes have stopped by then. They
   * are freed, as on a cluster, and its latency is the timeout. Call this before the queue is
   * advanced.
   */
  public QueuedRequest withTimeout(long timeoutNanos) {
    events.at(
        sentNanos + (double) timeoutNanos,
        () -> {
          if (!stopped) {
            haltAt((double) timeoutNanos);
            double compute =
                Math.min(timeoutNanos / 1e6, model.latency(delayNanos).computeMillis());
            latency = new Latency(compute, 0, 0, 0, timeoutNanos / 1e6 - compute, 0);
          }
        });
    return this;
  }

  private void hedge() {
    int[] done = timeline.done(hedgeNanos);
    for (Share share : shares) {
      if (!stopped && computation.tailHelps(share.index, done)) {
        events.at(events.now() + computation.links.delay(share.index), share::release);
      }
    }
  }

  /** A node that starts at {@code nanos} can bring the stop forward only if that is before it. */
  private void reconsider(double nanos) {
    if (!forecastDue && nanos < stopNanos) {
      forecastDue = true;
      events.last(this::forecast);
    }
  }

  private void forecast() {
    forecastDue = false;
    double forecast = stopped ? stopNanos : computation.stop(timeline);
    if (forecast < stopNanos) {
      stopNanos = forecast;
      events.at(sentNanos + forecast, this::stop);
    }
  }

  private void stop() {
    if (stopped) {
      return;
    }
    haltAt(stopNanos);
    int[] done = timeline.done(stopNanos);
    double handled = computation.handled(timeline, done, stopNanos);
    int decoder = model.decoder(timeline, done);
    double trip =
        decoder < 0
            ? 0
            : cluster.nodes.get(decoder).send(model.decoderInputNanos(decoder, done))
                - events.now()
                + computation.links.answer(decoder);
    events.at(
        sentNanos + handled + trip + model.edgeDecodingNanos(done),
        () -> settle(done, handled + trip + cluster.transmit(model.downlinkNanos(done))));
  }

  private void haltAt(double nanos) {
    stopped = true;
    for (Share share : shares) {
      events.at(events.now() + computation.links.delay(share.index), share::halt);
      headTimes.accept(Math.min(nanos, timeline.headEnd(share.index)));
    }
  }

  /** What an idle cluster would not have needed of {@code waitedNanos} counts as queueing. */
  private void settle(int[] done, double waitedNanos) {
    Latency alone = model.latency(delayNanos);
    double compute = Math.min(waitedNanos, alone.computeMillis() * 1e6);
    double link = Math.min(waitedNanos - compute, alone.linkMillis() * 1e6);
    double queue = waitedNanos - compute - link;
    // Less than a nanosecond is the rounding of the clock.
    latency = model.latency(done, compute, link, queue < 1 ? 0 : queue);
    shares.clear();
  }

  /** One node's work on this request. */
  private final class Share {
    final int index;
    private final QueuedNode node;
    private final QueuedNode.Task head = this::beginHead;
    private final QueuedNode.Task tail = this::beginTail;
    private boolean begun;
    private boolean goesOn;
    private boolean halted;

    Share(int index) {
      this.index = index;
      this.node = cluster.nodes.get(index);
    }

    void order() {
      double left = node.send(computation.links.vectors(index));
      events.at(
          left + computation.links.delay(index),
          () -> {
            if (!halted) {
              node.offer(head);
            }
          });
    }

    void release() {
      if (!begun || node.extend(head, computation.tailNanos(index))) {
        goesOn = true;
        resume(events.now());
      } else if (!halted) {
        node.offer(tail);
      }
    }

    void halt() {
      halted = true;
      node.stop(tail);
      node.stop(head);
    }

    private double beginHead(double now) {
      begun = true;
      double start = now - sentNanos + (double) delayNanos[index];
      computation.start(timeline, index, start);
      reconsider(start);
      return sentNanos
          + start
          + computation.headNanos(index)
          + (goesOn ? computation.tailNanos(index) : 0);
    }

    private double beginTail(double now) {
      resume(now);
      return now + computation.tailNanos(index);
    }

    private void resume(double now) {
      computation.release(timeline, index, now - sentNanos);
      reconsider(now - sentNanos);
    }
  }
}
