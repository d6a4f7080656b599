package dev.outpace.runtime.wire;

import dev.outpace.coding.model.Setting;
import dev.outpace.v1.Emulation;

/** What a request emulates, on the wire. */
public final class Emulations {
  private Emulations() {}

  /** {@code paced} adds the setting's compute pace and downlink to the delays. */
  public static Emulation of(Setting setting, long[] delayNanos, boolean paced) {
    Emulation.Builder emulation = Emulation.newBuilder();
    for (int node = 0; node < delayNanos.length; node++) {
      emulation.addDelayNanos(delayNanos[node]);
      emulation.addProductNanos(paced ? setting.productNanos(node) : 0);
    }
    return emulation.setTransmissionNanos(paced ? setting.transmissionNanos() : 0).build();
  }
}
