package dev.outpace.coding.model;

import dev.outpace.coding.policy.RecentTimes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;

/** A sample of delays, on which designs are compared like for like. Immutable. */
public final class Draws {
  /** These give a capacity to about 1%. */
  private static final int CAPACITY_DRAWS = 20_000;

  private final long[][] delays;

  /** When each request is sent, as a Poisson process; empty if each finds the cluster idle. */
  private final long[] sentNanos;

  /**
   * Without a rate each draw has a seed of its own, so draws are independent even where requests
   * are not. With one they are the consecutive requests of one run. A trace is gone through once at
   * most, since repeating it would only feign confidence.
   */
  public Draws(Setting setting, long seed, int count) {
    int most = 20_000_000 / Math.max(5, setting.edges());
    Hardware.require("The number of draws", count, 2, most);
    int distinct = setting.delays() instanceof TraceDelays trace ? trace.requests() : count;
    delays = new long[Math.max(2, Math.min(count, distinct))][];
    long first = seed << 32 ^ seed >>> 32;
    boolean loaded = setting.rate() > 0;
    Arrays.setAll(delays, draw -> setting.delayNanos(loaded ? first : first + draw, draw));
    sentNanos = new long[loaded ? delays.length : 0];
    for (int draw = 1; draw < sentNanos.length; draw++) {
      sentNanos[draw] =
          sentNanos[draw - 1]
              + Math.round(RandomDelays.unitExponential(~first, draw) * 1e9 / setting.rate());
    }
  }

  public int count() {
    return delays.length;
  }

  public LatencySummary summarize(LowerBound bound) {
    return LatencySummary.of(Arrays.stream(delays).mapToDouble(bound::millis).toArray());
  }

  /**
   * Beyond the {@link #capacity} the queue never settles, and this grows with the number of draws.
   */
  public Estimate estimate(LatencyModel model) {
    List<Latency> latencies = sentNanos.length == 0 ? alone(model) : queued(model);
    double[] totals = latencies.stream().mapToDouble(Latency::totalMillis).toArray();
    return Estimate.of(
        sentNanos.length == 0 ? LatencySummary.of(totals) : LatencySummary.ofSeries(totals),
        latencies);
  }

  /** The most requests a second that the design can complete. */
  public double capacity(LatencyModel model) {
    return ClusterQueue.capacity(
        model, Arrays.copyOf(delays, Math.min(delays.length, CAPACITY_DRAWS)));
  }

  private List<Latency> alone(LatencyModel model) {
    RecentTimes recent = new RecentTimes();
    return Arrays.stream(delays).map(draw -> model.latency(draw, recent)).toList();
  }

  private List<Latency> queued(LatencyModel model) {
    ClusterQueue queue = new ClusterQueue(delays[0].length);
    List<Latency> latencies = new ArrayList<>();
    Queue<QueuedRequest> open = new ArrayDeque<>();
    for (int draw = 0; draw < delays.length; draw++) {
      open.add(queue.add(model, sentNanos[draw], delays[draw]));
      while (!open.isEmpty() && open.element().settled()) {
        latencies.add(open.remove().latency());
      }
    }
    queue.drain();
    open.forEach(request -> latencies.add(request.latency()));
    return latencies;
  }
}
