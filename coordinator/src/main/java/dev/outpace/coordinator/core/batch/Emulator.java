package dev.outpace.coordinator.core.batch;

import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.v1.Emulation;

/** What a batch emulates when its requests do not say. */
@FunctionalInterface
public interface Emulator {
  Emulator NONE = (model, vectors) -> Emulation.getDefaultInstance();

  Emulation next(Model model, int vectors);
}
