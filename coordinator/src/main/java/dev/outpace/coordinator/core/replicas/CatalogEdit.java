package dev.outpace.coordinator.core.replicas;

import dev.outpace.coordinator.core.Refusal;
import dev.outpace.v1.Revision;

/** A change to the catalogue. It runs on the loop, and again whenever another change came first. */
@FunctionalInterface
public interface CatalogEdit {
  /** Throws a {@link Refusal} if the change makes no sense for the catalogue as it now is. */
  void applyTo(Revision.Builder catalog);
}
