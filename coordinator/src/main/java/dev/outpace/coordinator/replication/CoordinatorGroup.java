package dev.outpace.coordinator.replication;

import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.NodeNames;
import java.util.List;

/**
 * A cluster's coordinators, as one of them knows them.
 *
 * @param self which one that is, counted from 0
 * @param members how to reach each, in order and itself included; may be empty if it is alone
 */
public record CoordinatorGroup(int self, List<Endpoint> members) {
  public static final CoordinatorGroup ALONE = new CoordinatorGroup(0, List.of());

  public int size() {
    return Math.max(1, members.size());
  }

  public String name() {
    return NodeNames.coordinator(self);
  }
}
