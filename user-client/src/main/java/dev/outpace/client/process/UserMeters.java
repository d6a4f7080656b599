package dev.outpace.client.process;

import dev.outpace.runtime.metrics.Meters;
import dev.outpace.v1.UserNote.Verdict;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** What a user process tells Prometheus. */
final class UserMeters {
  private final Map<Verdict.Status, Counter> requests = new EnumMap<>(Verdict.Status.class);
  private final Timer wall;
  private final Timer sendLag;
  private final Timer decode;

  UserMeters(MeterRegistry registry) {
    for (Verdict.Status status : Verdict.Status.values()) {
      if (status != Verdict.Status.UNRECOGNIZED) {
        requests.put(
            status,
            Meters.count(
                registry,
                "requests",
                "Requests that have ended",
                "status",
                status.name().toLowerCase(Locale.ROOT)));
      }
    }
    wall = Meters.phase(registry, "total");
    sendLag = Meters.phase(registry, "send_lag");
    decode = Meters.phase(registry, "decode");
  }

  void record(Verdict verdict) {
    Counter counter = requests.get(verdict.getStatus());
    if (counter != null) {
      counter.increment();
    }
    if (verdict.getStatus() == Verdict.Status.OK) {
      wall.record(verdict.getWallNanos(), TimeUnit.NANOSECONDS);
      sendLag.record(verdict.getSendLagNanos(), TimeUnit.NANOSECONDS);
      decode.record(verdict.getUserDecodeNanos(), TimeUnit.NANOSECONDS);
    }
  }
}
