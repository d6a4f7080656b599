package dev.outpace.coordinator.core.batch;

import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.v1.EmulatedLink;
import dev.outpace.v1.Emulation;
import dev.outpace.v1.Terms;
import java.util.List;

/** What a cluster emulates for a batch whose requests do not say. */
@FunctionalInterface
public interface Emulator {
  Emulator NONE = (model, vectors) -> Emulation.getDefaultInstance();

  /** The delays and the pace of the next batch. */
  Emulation next(Model model, int vectors);

  /** One link for each node that the cluster may come to have, or none. */
  default List<EmulatedLink> links() {
    return List.of();
  }

  /** What a batch on these terms emulates. */
  default Emulation of(Model model, Terms terms, int vectors) {
    Emulation emulation = terms.hasEmulation() ? terms.getEmulation() : next(model, vectors);
    int linked = Math.min(links().size(), model.design().edges());
    return emulation.getLinksCount() > 0 || linked == 0
        ? emulation
        : emulation.toBuilder().addAllLinks(links().subList(0, linked)).build();
  }
}
