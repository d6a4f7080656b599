package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.policy.Policy;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.runtime.wire.Ids;
import dev.outpace.v1.Emulation;
import dev.outpace.v1.Terms;
import java.util.List;
import java.util.function.Predicate;

/**
 * What the parts of one batch have in common.
 *
 * @param x one row for each vector, which the nodes of a private model must never get
 * @param holders see {@link ShareHolders}
 * @param startNanos when the work went out
 */
record BatchContext(
    CoreServices services,
    long id,
    Model model,
    Terms terms,
    Policy policy,
    Emulation emulation,
    Matrix x,
    Predicate<Node> holders,
    long startNanos,
    ReceivedProducts received,
    BatchTasks tasks) {

  EventQueue events() {
    return services.events();
  }

  void took(BatchPath path) {
    services.rules().onPath().accept(path, policy);
  }

  long elapsedNanos() {
    return events().nanos() - startNanos;
  }

  int vectors() {
    return x.rows();
  }

  /** The nodes that hold a shard of the model, even an empty one. */
  List<Node> nodes() {
    return services.members().holding(model);
  }

  Node node(int index) {
    return services.members().all().get(index);
  }

  /** Whether the node can work on this batch now. */
  boolean serves(Node node) {
    return node.serves(model.version()) && fits(node) && holders.test(node);
  }

  /** Whether the node can work on this batch, or is worth waiting for. */
  boolean mayYetServe(Node node) {
    return mayServeAfresh(node) && holders.test(node);
  }

  /** The same, if the batch were started again. */
  boolean mayServeAfresh(Node node) {
    return node.mayYetServe(model.version()) && fits(node);
  }

  boolean fits(Node node) {
    return model.onNode(node.index).bytes(x.rows()) <= node.memoryBytes();
  }

  void blame(Node node, String deed) {
    services.blame().accept(node, deed + " in batch " + Ids.show(id));
  }

  /** The rough time of copying so many entries of each vector. */
  long copyingNanos(long entries) {
    return BatchTasks.copyingNanos(model.arithmetic().byteSize(x.rows(), entries));
  }
}
