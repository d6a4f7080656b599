package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.model.Link;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.runtime.wire.Emulations;
import dev.outpace.runtime.wire.Ids;
import dev.outpace.v1.EmulatedLink;
import dev.outpace.v1.Emulation;
import dev.outpace.v1.Terms;
import java.util.List;

/**
 * What the parts of one batch have in common.
 *
 * @param x one row for each vector
 * @param startNanos when the work went out
 */
record BatchContext(
    Shared shared,
    long id,
    Model model,
    Terms terms,
    Emulation emulation,
    Matrix x,
    long startNanos,
    ReceivedProducts received,
    Tasks tasks) {

  Loop loop() {
    return shared.loop();
  }

  long elapsedNanos() {
    return shared.loop().nanos() - startNanos;
  }

  int vectors() {
    return x.rows();
  }

  /** The nodes that hold a shard of the model, even an empty one. */
  List<Node> nodes() {
    return shared.members().holding(model);
  }

  Node node(int index) {
    return shared.members().all().get(index);
  }

  /** Whether the node can work on this batch now. */
  boolean serves(Node node) {
    return node.serves(model.version()) && fits(node);
  }

  /** Whether the node can work on this batch, or is worth waiting for. */
  boolean mayYetServe(Node node) {
    return node.mayYetServe(model.version()) && fits(node);
  }

  boolean fits(Node node) {
    return model.onNode(node.index).bytes(x.rows()) <= node.memoryBytes();
  }

  Link link(Node node) {
    return Emulations.link(emulation, node.index);
  }

  void blame(Node node, String deed) {
    shared.blame().accept(node, deed + " in batch " + Ids.show(id));
  }

  /** The rough time of copying so many entries of each vector. */
  long copyingNanos(long entries) {
    return Tasks.copyingNanos(model.arithmetic().byteSize(x.rows(), entries));
  }

  /** Whether the nodes' pace is emulated. */
  boolean paced() {
    return emulation.getProductNanosCount() > 0 && emulation.getProductNanos(0) > 0;
  }

  /** Whether any node's link is emulated. */
  boolean linked() {
    for (EmulatedLink link : emulation.getLinksList()) {
      if (link.getBitsPerSecond() > 0 || link.getDelayNanos() > 0) {
        return true;
      }
    }
    return false;
  }

  /** The size of the products of so many symbols. */
  long productBytes(int symbols) {
    return model
        .arithmetic()
        .byteSize(vectors(), (long) symbols * model.design().code().symbolRows());
  }
}
