package dev.outpace.edge;

import dev.outpace.runtime.metrics.Meters;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;

/** What an edge node counts. */
final class EdgeMeters {
  private final Map<Long, Long> rowsByVersion = new HashMap<>();
  private final Counter computed;
  final Counter decodes;
  final Timer multiplying;
  final Timer decoding;

  EdgeMeters(MeterRegistry registry) {
    computed = Meters.count(registry, "products.computed", "Coded rows multiplied by a batch");
    decodes = Meters.count(registry, "decodes", "Decodings done here");
    multiplying = Meters.phase(registry, "multiply");
    decoding = Meters.phase(registry, "decode");
  }

  void computed(long version, int rows) {
    computed.increment(rows);
    rowsByVersion.merge(version, (long) rows, Long::sum);
  }

  /** The rows computed so far for each of these versions. The others are forgotten. */
  Map<Long, Long> computedRows(Collection<Long> versions) {
    rowsByVersion.keySet().retainAll(versions);
    return rowsByVersion;
  }
}
