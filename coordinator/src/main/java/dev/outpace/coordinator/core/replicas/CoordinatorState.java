package dev.outpace.coordinator.core.replicas;

import java.util.Locale;

/** A coordinator's state, as status and metrics give it. */
public enum CoordinatorState {
  /** It cannot tell yet whether its catalogue is current, and answers nothing. */
  STARTING,
  /** It knows that it lacks models, and copies them as soon as it reaches one who has them. */
  REFILLING,
  /** It runs alone, and only coordinators that the cluster has left behind have the catalogue. */
  OUTDATED,
  READY,
  /** Said only of another coordinator. */
  UNREACHABLE;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
