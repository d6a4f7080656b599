package dev.outpace.deploy;

import java.util.List;

/**
 * What a fault has hit.
 *
 * @param node the one that it named, or that was caught decoding
 * @param nodes that one and, if the fault is of a process, all others that the process hosts
 */
public record FaultTarget(String node, List<String> nodes) {
  /** The nodes that it hit only because they share a process with the one that it named. */
  public List<String> bystanders() {
    return node.equals(FaultSpec.ALL)
        ? List.of()
        : nodes.stream().filter(each -> !each.equals(node)).toList();
  }
}
