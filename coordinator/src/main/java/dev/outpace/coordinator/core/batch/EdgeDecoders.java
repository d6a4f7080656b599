package dev.outpace.coordinator.core.batch;

import dev.outpace.coordinator.core.members.Node;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.runtime.wire.Ids;
import dev.outpace.v1.Coded;
import dev.outpace.v1.Decode;
import dev.outpace.v1.Decoded;
import dev.outpace.v1.ToEdge;
import java.util.BitSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Has edge nodes decode one choice of products. If one stalls or dies, the next is asked as well,
 * and the first reply counts. No node is asked twice.
 */
final class EdgeDecoders {
  private static final Logger LOG = LoggerFactory.getLogger(EdgeDecoders.class);

  private final BatchContext batch;
  private final int attempt;
  private final Consumer<Consumer<Coded>> packing;
  private final DecoderChoice choice;
  private final Runnable whenNoneIsLeft;
  private final BitSet asked = new BitSet();
  private final BitSet awaited = new BitSet();
  private Loop.Timer stall = Loop.Timer.NONE;
  private @Nullable Coded coded;
  private @Nullable Node latest;

  /**
   * Asks nobody yet.
   *
   * @param attempt counts the batch's attempts, so that a reply to an earlier one is ignored
   * @param packing hands on all the products, now or later, unless the decoding has ended by then
   */
  EdgeDecoders(
      BatchContext batch,
      int attempt,
      Consumer<Consumer<Coded>> packing,
      DecoderChoice choice,
      Runnable whenNoneIsLeft) {
    this.batch = batch;
    this.attempt = attempt;
    this.packing = packing;
    this.choice = choice;
    this.whenNoneIsLeft = whenNoneIsLeft;
  }

  void ask() {
    cancel();
    Node node = choice.best(asked);
    if (node == null) {
      whenNoneIsLeft.run();
    } else if (coded == null) {
      packing.accept(
          packed -> {
            coded = packed;
            ask();
          });
    } else {
      order(node, coded);
    }
  }

  private void order(Node node, Coded products) {
    latest = node;
    // Before the order, or it would count as this node's backlog.
    stall = batch.events().after(choice.patienceNanos(node), this::askAnother);
    Decode.Builder order =
        Decode.newBuilder()
            .setBatch(batch.id())
            .setVersion(batch.model().version())
            .setAttempt(attempt)
            .setCoded(products);
    node.send(ToEdge.newBuilder().setDecode(order).build());
    asked.set(node.index);
    awaited.set(node.index, !batch.services().traps().catches(node.name()));
  }

  /** Moves on at once if the node that is decoding has gone. */
  void review() {
    if (latest != null && !batch.serves(latest)) {
      askAnother();
    }
  }

  private void askAnother() {
    LOG.debug("batch={} is late from its decoder; asking another too", Ids.show(batch.id()));
    batch.services().meters().decoderReplaced();
    batch.took(BatchPath.DECODER_REPLACED);
    ask();
  }

  /** Whether this is the node's first reply to this attempt. */
  boolean accepts(Node node, Decoded reply) {
    if (reply.getAttempt() != attempt || !awaited.get(node.index)) {
      return false;
    }
    awaited.clear(node.index);
    if (node.equals(latest)) {
      // The check of a large answer takes time, which is not the node's.
      stall.cancel();
    }
    return true;
  }

  /** Whether a node that was asked may still reply. */
  boolean mayReply() {
    return awaited.stream().anyMatch(node -> batch.serves(batch.node(node)));
  }

  /** The node that was asked last, unless the coordinator has taken over. */
  @Nullable Node latest() {
    return latest;
  }

  void cancel() {
    stall.cancel();
    latest = null;
  }
}
