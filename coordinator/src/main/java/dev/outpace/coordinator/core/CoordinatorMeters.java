package dev.outpace.coordinator.core;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.outpace.runtime.metrics.Meters;
import dev.outpace.v1.NodeTrace;
import dev.outpace.v1.Trace;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.concurrent.atomic.AtomicInteger;

/** What the coordinator counts. */
public final class CoordinatorMeters {
  public final Counter answered;
  public final Counter refused;
  public final Counter failed;
  public final Counter timedOut;
  public final Counter replacedDecoders;
  final Counter quarantines;
  public final Counter late;
  public final Timer checking;
  final AtomicInteger liveNodes = new AtomicInteger();
  private final Counter used;
  private final Counter surplus;
  private final Counter decodes;
  private final Timer batching;
  private final Timer computing;
  private final Timer decoding;
  private final Timer downlink;

  CoordinatorMeters(MeterRegistry registry) {
    answered = requests(registry, "ok");
    refused = requests(registry, "refused");
    failed = requests(registry, "failed");
    timedOut = requests(registry, "timeout");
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
    checking = Meters.phase(registry, "check");
    Gauge.builder("outpace.nodes.live", liveNodes, AtomicInteger::get)
        .description("Edge nodes that answer heartbeats and are not quarantined")
        .register(registry);
  }

  public void record(Trace trace) {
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
