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
public record Group(int self, List<Endpoint> members) {
  public static final Group ALONE = new Group(0, List.of());

  public boolean alone() {
    return members.size() <= 1;
  }

  public String name() {
    return NodeNames.coordinator(self);
  }
}
