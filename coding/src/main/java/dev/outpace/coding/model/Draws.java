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

  private final boolean independent;

  /**
   * The first requests of a run under this seed, on the delays that a cluster would inject. A trace
   * is gone through once at most, since repeating it would only feign confidence.
   */
  public Draws(Setting setting, long seed, int count) {
    this(setting, seed, 0, count);
  }

  /**
   * For a search, which has few draws: each has a seed of its own, so that no long spell of
   * slowness decides. With a rate they are the requests of one run, since a queue needs those.
   */
  public static Draws scattered(Setting setting, long seed, int count) {
    return new Draws(setting, seed << 32 ^ seed >>> 32, setting.rate() > 0 ? 0 : 1, count);
  }

  private Draws(Setting setting, long seed, int seedStep, int count) {
    int most = 20_000_000 / Math.max(5, setting.edges());
    Hardware.require("The number of draws", count, 2, most);
    int distinct = setting.delays() instanceof TraceDelays trace ? trace.requests() : count;
    delays = new long[Math.max(2, Math.min(count, distinct))][];
    Arrays.setAll(delays, draw -> setting.delayNanos(seed + (long) seedStep * draw, draw));
    independent = setting.delays().independent();
    sentNanos = new long[setting.rate() > 0 ? delays.length : 0];
    SendSchedule arrivals = new SendSchedule(seed, setting.rate(), /* poisson= */ true);
    for (int draw = 1; draw < sentNanos.length; draw++) {
      sentNanos[draw] = sentNanos[draw - 1] + arrivals.nextGapNanos();
    }
  }

  public int count() {
    return delays.length;
  }

  public LatencySummary summarize(LowerBound bound) {
    return summary(Arrays.stream(delays).mapToDouble(bound::millis).toArray(), independent);
  }

  private static LatencySummary summary(double[] millis, boolean independent) {
    return independent ? LatencySummary.of(millis) : LatencySummary.ofSeries(millis);
  }

  /**
   * Beyond the {@link #capacity} the queue never settles, and this grows with the number of draws.
   */
  public Estimate estimate(LatencyModel model) {
    List<Latency> latencies = sentNanos.length == 0 ? alone(model) : queued(model);
    double[] totals = latencies.stream().mapToDouble(Latency::totalMillis).toArray();
    return Estimate.of(summary(totals, independent && sentNanos.length == 0), latencies);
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
