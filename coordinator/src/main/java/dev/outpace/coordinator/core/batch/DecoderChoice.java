package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.model.DecodingTrip;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.runtime.link.NodeMemory;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Which edge node should decode a batch, if any, and how long it may take before another is asked.
 */
final class DecoderChoice {
  /** Less than this is lost in the noise of a busy machine. */
  private static final long NOISE_NANOS = 25_000_000;

  private final BatchContext batch;
  private final Model model;
  private final DecodingTrip.Load load;

  DecoderChoice(BatchContext batch, int symbols, int erasedSource) {
    this.batch = batch;
    model = batch.model();
    load =
        new DecodingTrip.Load(
            model.design().code(), model.arithmetic(), batch.vectors(), symbols, erasedSource);
  }

  /**
   * Of the nodes to which the trip pays, the one that sent products last, which is awake and is not
   * straggling. If it pays to none, null for the coordinator. One of the nearest nodes then still
   * decodes if the coordinator lacks the memory, or if an injected fault is aimed at a decoder.
   */
  @Nullable Node best(BitSet asked) {
    if (staysHere()) {
      return null;
    }
    DecodingTrip trip = batch.services().rules().trip();
    List<Node> able =
        batch.nodes().stream().filter(node -> !asked.get(node.index) && able(node)).toList();
    Comparator<Node> bySending =
        Comparator.comparingLong(node -> batch.received().lastNanos(node.index));
    Comparator<Node> byNearness = Comparator.comparingLong(node -> -tripNanos(node) / NOISE_NANOS);
    return able.stream()
        .filter(node -> trip.pays(load, (double) tripNanos(node)))
        .max(bySending)
        .or(
            () ->
                nodeWanted()
                    ? able.stream().max(byNearness.thenComparing(bySending))
                    : Optional.empty())
        .orElse(null);
  }

  /**
   * Whether the coordinator decodes, whatever the nodes' links are like. A node that decoded a
   * private model would see y.
   */
  boolean staysHere() {
    return model.design().privacy() > 0
        || (!nodeWanted() && !batch.services().rules().trip().pays(load, 0));
  }

  private boolean nodeWanted() {
    boolean faultAwaits = batch.services().traps().isSet();
    for (Node node : batch.nodes()) {
      faultAwaits |= node.faults.awaitsDecoding();
    }
    return load.code().needsDecoding() && (faultAwaits || !roomHere());
  }

  /** How long after its order a node counts as stalled. */
  long patienceNanos(Node node) {
    long decodingNanos =
        load.code().effort(load.arithmetic(), load.symbols(), load.vectors()).nanos();
    return NOISE_NANOS + 4 * decodingNanos + 2 * tripNanos(node);
  }

  private boolean roomHere() {
    long bytes = model.decoder().workingBytes(load.symbols(), load.vectors());
    return model.decoder().keepsTables() && batch.services().decodingMemory().hasRoom(bytes);
  }

  private boolean able(Node node) {
    long bytes =
        model.onNode(node.index).bytes(load.vectors())
            + NodeMemory.decodingBytes(
                model.design(), load.arithmetic(), load.symbols(), load.vectors());
    return node.decodes(model.version()) && bytes <= node.memoryBytes();
  }

  private long tripNanos(Node node) {
    long answerBytes = load.arithmetic().byteSize(load.vectors(), model.design().rows());
    return node.roundTripNanos(batch.id(), load.productBytes(), answerBytes);
  }
}
