package dev.outpace.coordinator.core;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.outpace.coordinator.core.members.Lateness;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.runtime.metrics.Meters;
import dev.outpace.v1.NodeTrace;
import dev.outpace.v1.Trace;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToDoubleFunction;

/** What the coordinator counts. */
public final class CoordinatorMeters {
  /** How a query ends. */
  public enum Outcome {
    OK,
    REFUSED,
    FAILED,
    TIMEOUT
  }

  final Counter quarantines;
  final AtomicInteger liveNodes = new AtomicInteger();
  private final Map<Outcome, Counter> requests = new EnumMap<>(Outcome.class);
  private final MeterRegistry registry;
  private final Set<String> watched = new HashSet<>();
  private final Counter replacedDecoders;
  private final Counter late;
  private final Timer checking;
  private final Timer queueing;
  private final Timer links;
  private final Counter used;
  private final Counter surplus;
  private final Counter decodes;
  private final Timer batching;
  private final Timer computing;
  private final Timer decoding;
  private final Timer downlink;

  CoordinatorMeters(MeterRegistry registry) {
    this.registry = registry;
    for (Outcome outcome : Outcome.values()) {
      requests.put(outcome, requests(registry, outcome.name().toLowerCase(Locale.ROOT)));
    }
    replacedDecoders = Meters.count(registry, "decoders.replaced", "Decoders that stalled or died");
    quarantines = Meters.count(registry, "quarantines", "Nodes caught sending wrong results");
    used = Meters.count(registry, "products.used", "Products that went into an answer");
    surplus = wasted(registry, "surplus");
    late = wasted(registry, "late");
    decodes = Meters.count(registry, "decodes", "Answers that an edge node decoded");
    batching = Meters.phase(registry, "batching");
    computing = Meters.phase(registry, "compute");
    decoding = Meters.phase(registry, "decode");
    downlink = Meters.phase(registry, "downlink");
    queueing = Meters.phase(registry, "queue");
    links = Meters.phase(registry, "link");
    checking = Meters.phase(registry, "check");
    Gauge.builder("outpace.nodes.live", liveNodes, AtomicInteger::get)
        .description("Edge nodes that answer heartbeats and are not quarantined")
        .register(registry);
  }

  /** Shows the budget, which must outlive these meters. */
  static void watch(MemoryBudget memory, MeterRegistry registry) {
    Gauge.builder("outpace.requests.memory", memory, MemoryBudget::reserved)
        .description("Heap set aside for the queries in flight")
        .baseUnit("bytes")
        .register(registry);
    Gauge.builder("outpace.requests.memory.limit", memory, MemoryBudget::limit)
        .description("Heap that queries may take together")
        .baseUnit("bytes")
        .register(registry);
  }

  /** Shows a node's own meters. Doing so again changes nothing. */
  void watch(Node node) {
    if (!watched.add(node.name())) {
      return;
    }
    Tags tags = Tags.of("node", node.name());
    FunctionCounter.builder("outpace.node.products", node.lateness, Lateness::products)
        .description("Products that arrived from each node")
        .tags(tags)
        .register(registry);
    watchBatches(node.lateness, Lateness::onTimeBatches, tags.and("outcome", "on_time"));
    watchBatches(node.lateness, Lateness::lateBatches, tags.and("outcome", "late"));
    Gauge.builder("outpace.node.late.share", node.lateness, Lateness::share)
        .description("The share of its recent batches in which each node was among the laggards")
        .tags(tags)
        .register(registry);
  }

  private void watchBatches(Lateness lateness, ToDoubleFunction<Lateness> count, Tags tags) {
    FunctionCounter.builder("outpace.node.batches", lateness, count)
        .description("Each node's batches, by whether it was among the laggards")
        .tags(tags)
        .register(registry);
  }

  public void ended(Outcome outcome, int queries) {
    Objects.requireNonNull(requests.get(outcome)).increment(queries);
  }

  public void decoderReplaced() {
    replacedDecoders.increment();
  }

  /** Counts products that arrived after the stop. */
  public void late(int rows) {
    late.increment(rows);
  }

  public void checked(long nanos) {
    checking.record(nanos, NANOSECONDS);
  }

  /** Counts a batch that has been answered. */
  public void record(Trace trace) {
    queueing.record(trace.getQueueNanos() + trace.getDownlinkWaitNanos(), NANOSECONDS);
    links.record(trace.getLinkNanos(), NANOSECONDS);
    batching.record(trace.getBatchingNanos(), NANOSECONDS);
    computing.record(trace.getComputeNanos(), NANOSECONDS);
    decoding.record(trace.getDecodeNanos(), NANOSECONDS);
    downlink.record(trace.getDownlinkNanos(), NANOSECONDS);
    long arrived = 0;
    for (NodeTrace node : trace.getNodesList()) {
      arrived += node.getRows();
    }
    used.increment(trace.getUsedRows());
    surplus.increment((double) Math.max(0, arrived - trace.getUsedRows()));
    decodes.increment(trace.getDecoder() > 0 ? 1 : 0);
  }

  private static Counter requests(MeterRegistry registry, String outcome) {
    return Meters.count(registry, "requests", "Queries, by how they ended", "outcome", outcome);
  }

  private static Counter wasted(MeterRegistry registry, String cause) {
    return Meters.count(
        registry, "products.wasted", "Products that arrived unneeded", "cause", cause);
  }
}
