package dev.outpace.runtime.metrics;

import com.google.protobuf.MessageLite;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;

/** Counts the bytes on a process's request streams. */
public final class Traffic {
  private final Counter in;
  private final Counter out;

  public Traffic(MeterRegistry registry) {
    in = Meters.bytes(registry, "in");
    out = Meters.bytes(registry, "out");
  }

  public void received(MessageLite message) {
    in.increment(message.getSerializedSize());
  }

  public void sent(int bytes) {
    out.increment(bytes);
  }
}
