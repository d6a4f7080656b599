package dev.outpace.coordinator.core.batch;

import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.members.Members;
import dev.outpace.coordinator.core.members.Node;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Predicate;

/**
 * Who may be sent a batch's inputs. Shares go only to the processes that are connected when the
 * batch starts. One that joins later may run on a machine that has had another node's share.
 */
final class ShareHolders {
  private ShareHolders() {}

  static Predicate<Node> now(Model model, Members members) {
    if (model.design().privacy() == 0) {
      return node -> true;
    }
    List<OptionalLong> present =
        members.holding(model).stream()
            .map(node -> node.reachable() ? node.incarnation() : OptionalLong.empty())
            .toList();
    return node ->
        present.get(node.index).isPresent() && present.get(node.index).equals(node.incarnation());
  }
}
