package dev.outpace.runtime.wire;

import dev.outpace.coding.model.Link;
import dev.outpace.coding.model.Setting;
import dev.outpace.runtime.Limits;
import dev.outpace.v1.EmulatedLink;
import dev.outpace.v1.Emulation;

/** What a request emulates, on the wire. */
public final class Emulations {
  private Emulations() {}

  /** {@code paced} adds the setting's compute pace and downlink to its links and the delays. */
  public static Emulation of(Setting setting, long[] delayNanos, boolean paced) {
    Emulation.Builder emulation = Emulation.newBuilder();
    for (int node = 0; node < delayNanos.length; node++) {
      emulation.addDelayNanos(Math.min(delayNanos[node], Limits.LONGEST_NANOS));
      emulation.addProductNanos(paced ? setting.productNanos(node) : 0);
    }
    if (!setting.links().isEmpty()) {
      for (int node = 0; node < delayNanos.length; node++) {
        emulation.addLinks(pack(setting.link(node)));
      }
    }
    return emulation.setTransmissionNanos(paced ? setting.transmissionNanos() : 0).build();
  }

  public static EmulatedLink pack(Link link) {
    return EmulatedLink.newBuilder()
        .setBitsPerSecond(Double.isInfinite(link.bitsPerSecond()) ? 0 : link.bitsPerSecond())
        .setDelayNanos(link.delayNanos())
        .build();
  }

  /** A node's link, which is ideal if the emulation names none for it. */
  public static Link link(Emulation emulation, int node) {
    if (node >= emulation.getLinksCount()) {
      return Link.IDEAL;
    }
    EmulatedLink link = emulation.getLinks(node);
    double bits = link.getBitsPerSecond();
    return new Link(bits == 0 ? Double.POSITIVE_INFINITY : bits, link.getDelayNanos());
  }
}
