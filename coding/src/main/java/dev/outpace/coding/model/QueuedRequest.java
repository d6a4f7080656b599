package dev.outpace.coding.model;

import dev.outpace.coding.policy.Policy;
import dev.outpace.coding.policy.RecentTimes;
import dev.outpace.coding.policy.Steering;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One request in a {@link ClusterQueue}. Its timeline counts from the moment that it was sent. */
public final class QueuedRequest {
  private final ClusterQueue cluster;
  private final Events events;
  private final LatencyModel model;
  private final Computation computation;
  private final double sentNanos;
  private final long[] delayNanos;
  private final Steering steering;

  /** What its series remembered when it was sent, for the same request on an idle cluster. */
  private final RecentTimes remembered;

  private final Timeline timeline;
  private final List<Share> shares = new ArrayList<>();

  /** When it will stop if no further node starts on it. */
  private double stopNanos = Double.POSITIVE_INFINITY;

  private long reviewNanos = Policy.NEVER;
  private boolean forecastDue;
  private boolean stopped;
  private final double[] waitNanos;
  private @Nullable Course course;

  QueuedRequest(
      ClusterQueue cluster,
      LatencyModel model,
      long sentNanos,
      long[] delayNanos,
      RecentTimes recent) {
    this.cluster = cluster;
    this.events = cluster.events;
    this.model = model;
    this.computation = model.computation;
    this.sentNanos = (double) sentNanos;
    this.delayNanos = delayNanos;
    this.steering = computation.steering(recent);
    this.remembered = recent.copy();
    this.timeline = computation.timeline();
    this.waitNanos = new double[delayNanos.length];
  }

  /** Whether the queue has been advanced far enough to know the latency. */
  public boolean settled() {
    return course != null;
  }

  /** The latency, once it is {@link #settled}. */
  public Latency latency() {
    return course().latency();
  }

  /** How it went, once it is {@link #settled}. */
  public Course course() {
    if (course == null) {
      throw new IllegalStateException("the queue has not been advanced to this request's end");
    }
    return course;
  }

  void send() {
    for (int node = 0; node < delayNanos.length; node++) {
      shares.add(new Share(node));
    }
    events.at(sentNanos, () -> review(0));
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
            double compute = Math.min(timeoutNanos / 1e6, alone().computeMillis());
            end(
                new int[delayNanos.length],
                new Latency(compute, 0, 0, 0, timeoutNanos / 1e6 - compute, 0));
          }
        });
    return this;
  }

  private Latency alone() {
    return model.latency(delayNanos, remembered);
  }

  private void reviewAt(long nanos) {
    if (!steering.settled()) {
      events.at(sentNanos + (double) nanos, () -> review(nanos));
    }
  }

  private void review(long nanos) {
    if (stopped || (double) nanos >= stopNanos) {
      return;
    }
    timeline.report(steering, (double) nanos);
    steering.review(nanos);
    shares.forEach(Share::order);
    if (steering.nextReviewNanos() != reviewNanos) {
      reviewNanos = steering.nextReviewNanos();
      if (reviewNanos != Policy.NEVER) {
        reviewAt(reviewNanos);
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
    timeline.report(steering, nanos);
    steering.end((long) Math.ceil(nanos));
    for (Share share : shares) {
      events.at(events.now() + computation.links.delay(share.index), share::halt);
    }
  }

  /** What an idle cluster would not have needed of {@code waitedNanos} counts as queueing. */
  private void settle(int[] done, double waitedNanos) {
    Latency alone = alone();
    double compute = Math.min(waitedNanos, alone.computeMillis() * 1e6);
    double link = Math.min(waitedNanos - compute, alone.linkMillis() * 1e6);
    double queue = waitedNanos - compute - link;
    // Less than a nanosecond is the rounding of the clock.
    end(done, model.latency(done, compute, link, queue < 1 ? 0 : queue));
    shares.clear();
  }

  private void end(int[] done, Latency latency) {
    course = new Course(model, timeline, done, waitNanos, latency);
  }

  /** One node's work on this request. */
  private final class Share implements QueuedNode.Task {
    final int index;
    private final QueuedNode node;

    /** The limit that has been sent to the node, and the one that has reached it. */
    private int orderedLimit;

    private int heardLimit;

    private double heardAt;

    /** When X has left for the node. No later order overtakes it. */
    private double vectorsLeft;

    private boolean halted;

    Share(int index) {
      this.index = index;
      this.node = cluster.nodes.get(index);
    }

    void order() {
      int limit = steering.limit(index);
      if (limit > orderedLimit) {
        vectorsLeft = orderedLimit == 0 ? node.send(computation.links.vectors(index)) : vectorsLeft;
        orderedLimit = limit;
        double left = Math.max(vectorsLeft, events.now());
        events.at(left + computation.links.delay(index), () -> hear(limit));
      }
    }

    private void hear(int limit) {
      heardLimit = limit;
      heardAt = events.now();
      if (node.extend(this, unplannedNanos())) {
        plan(events.now() - sentNanos);
      } else if (!halted) {
        node.offer(this);
      }
    }

    void halt() {
      halted = true;
      node.stop(this);
    }

    @Override
    public double begin(double now) {
      waitNanos[index] += now - heardAt;
      double start =
          now - sentNanos + (timeline.limit(index) == 0 ? (double) delayNanos[index] : 0);
      double end = sentNanos + start + unplannedNanos();
      plan(start);
      return end;
    }

    private double unplannedNanos() {
      return computation.workNanos(index, heardLimit - timeline.limit(index));
    }

    private void plan(double start) {
      computation.extend(timeline, index, heardLimit, start);
      reconsider(start);
      reviewAt((long) Math.ceil(timeline.end(index)));
    }
  }
}
