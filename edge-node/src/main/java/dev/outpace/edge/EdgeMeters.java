package dev.outpace.edge;

import dev.outpace.runtime.metrics.Meters;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;

/** What an edge node counts. */
final class EdgeMeters {
  final Counter computed;
  final Counter decodes;
  final Timer multiplying;
  final Timer decoding;

  EdgeMeters(MeterRegistry registry) {
    computed = Meters.count(registry, "products.computed", "Coded rows multiplied by a batch");
    decodes = Meters.count(registry, "decodes", "Decodings done here");
    multiplying = Meters.phase(registry, "multiply");
    decoding = Meters.phase(registry, "decode");
  }
}
