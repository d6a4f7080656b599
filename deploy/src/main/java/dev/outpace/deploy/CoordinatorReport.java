package dev.outpace.deploy;

import dev.outpace.v1.ClusterStatus;
import dev.outpace.v1.CoordinatorStatus;

/** How the coordinator of this name sees its cluster. */
public record CoordinatorReport(String name, ClusterStatus status) {
  /** What it says of itself. */
  public CoordinatorStatus self() {
    return status.getCoordinatorsList().stream()
        .filter(each -> each.getId().equals(name))
        .findFirst()
        .orElse(CoordinatorStatus.newBuilder().setId(name).setState("ready").build());
  }

  /** Whether faults are in force on all its links, so that its view says little of the others. */
  boolean underFault() {
    return self().getFaultsCount() > 0;
  }
}
