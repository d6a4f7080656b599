package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.model.Link;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.runtime.link.NodeMemory;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Which edge node should decode a batch, and how long it may take before another is asked. */
final class DecoderChoice {
  /** Less than this is lost in the noise of a busy machine. */
  private static final long NOISE_NANOS = 25_000_000;

  private final BatchContext batch;
  private final long productBytes;
  private final long answerBytes;
  private final long decodingNanos;
  private final long decodingBytes;

  DecoderChoice(BatchContext batch, int symbols) {
    this.batch = batch;
    Model model = batch.model();
    CodeSpec code = model.design().code();
    productBytes = batch.productBytes(symbols);
    answerBytes = model.arithmetic().byteSize(batch.vectors(), model.design().rows());
    decodingNanos = code.effort(model.arithmetic(), symbols, batch.vectors()).nanos();
    decodingBytes =
        NodeMemory.decodingBytes(model.design(), model.arithmetic(), symbols, batch.vectors());
  }

  /**
   * The preferred node if it will do, and else the one that sent products last, which is awake and
   * is not straggling. A node whose link is much slower than another's will not do. Null if the
   * coordinator is the better place.
   */
  @Nullable Node best(@Nullable Node preferred, BitSet asked) {
    long quickest = Long.MAX_VALUE / 4;
    for (Node node : batch.nodes()) {
      if (able(node)) {
        quickest = Math.min(quickest, tripNanos(node));
      }
    }
    Node best = null;
    for (Node node : batch.nodes()) {
      if (!asked.get(node.index)
          && able(node)
          && Link.goodForDecoding((double) tripNanos(node), (double) quickest)) {
        if (node.equals(preferred)) {
          return node;
        }
        if (best == null || lastNanos(node) > lastNanos(best)) {
          best = node;
        }
      }
    }
    return best;
  }

  /** How long after its order a node counts as stalled. */
  long patienceNanos(Node node) {
    return patienceNanos() + 2 * tripNanos(node);
  }

  private long patienceNanos() {
    return NOISE_NANOS + 4 * decodingNanos;
  }

  /**
   * A real link that would take longer than a stalled decoder gets is not worth the trip. An
   * emulated one is, since the trip is what the experiment is to measure.
   */
  private boolean able(Node node) {
    long jobBytes = batch.model().onNode(node.index).bytes(batch.vectors());
    return node.decodes(batch.model().version())
        && jobBytes + decodingBytes <= node.memoryBytes()
        && (tripNanos(node) <= patienceNanos() || !batch.link(node).equals(Link.IDEAL));
  }

  private long tripNanos(Node node) {
    return node.roundTripNanos(batch.id(), productBytes, answerBytes);
  }

  private long lastNanos(Node node) {
    return batch.received().lastNanos(node.index);
  }
}
