package dev.outpace.runtime.metrics;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.stream.DoubleStream;

/** The kinds of meter that every role uses. */
public final class Meters {
  /** Micrometer's own buckets start at 1 ms, which is more than most phases take. */
  private static final Duration[] BUCKETS =
      DoubleStream.of(0.05, 0.1, 0.25, 0.5, 1, 2, 5, 10, 15, 20, 30, 50, 100, 250, 1000, 10_000)
          .mapToObj(millis -> Duration.ofNanos((long) (millis * 1e6)))
          .toArray(Duration[]::new);

  private Meters() {}

  public static Timer phase(MeterRegistry registry, String phase) {
    return Timer.builder("outpace.latency")
        .description("Time spent in each phase of a request")
        .tag("phase", phase)
        .serviceLevelObjectives(BUCKETS)
        .register(registry);
  }

  public static Counter bytes(MeterRegistry registry, String direction) {
    return Counter.builder("outpace.stream")
        .description("Bytes of messages on request streams")
        .baseUnit("bytes")
        .tag("direction", direction)
        .register(registry);
  }

  public static Counter count(
      MeterRegistry registry, String name, String description, String... tags) {
    return Counter.builder("outpace." + name)
        .description(description)
        .tags(tags)
        .register(registry);
  }
}
