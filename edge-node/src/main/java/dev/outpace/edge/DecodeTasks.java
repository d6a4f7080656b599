package dev.outpace.edge;

import dev.outpace.coding.code.UncorrectableException;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.runtime.wire.Decoder;
import dev.outpace.runtime.wire.Ids;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Decode;
import dev.outpace.v1.Decoded;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A node's orders to decode, or to plan a decoding. Those of one batch take turns. */
final class DecodeTasks {
  private static final Logger LOG = LoggerFactory.getLogger(DecodeTasks.class);
  private static final int MOST_BATCHES = 512;

  private final Loop loop;
  private final EdgeMeters meters;
  private final Consumer<Decoded> reply;

  /** For each batch that is being worked on, the latest order that waits for its turn. */
  private final Map<Long, Runnable> next = new HashMap<>();

  DecodeTasks(Loop loop, EdgeMeters meters, Consumer<Decoded> reply) {
    this.loop = loop;
    this.meters = meters;
    this.reply = reply;
  }

  boolean idle() {
    return next.isEmpty();
  }

  void take(Decode order, Decoder decoder, RecentSpeed warmth) {
    long batch = order.getBatch();
    if (next.replace(batch, () -> take(order, decoder, warmth)) != null
        || next.size() >= MOST_BATCHES) {
      return;
    }
    next.put(batch, () -> {});
    if (!order.getCoded().hasProducts()) {
      // Off the loop, since this node may still have products to release on time.
      loop.compute(
          Long.MAX_VALUE,
          () -> decoder.decodable(batch, Decoder.runs(order.getCoded())),
          unused -> done(batch));
      return;
    }
    long start = loop.nanos();
    loop.compute(
        warmth.estimate(decoder.estimatedNanos(order.getCoded().getProducts().getRows())),
        () -> decoded(order, decoder),
        decoded -> {
          reply.accept(decoded);
          long nanos = loop.nanos() - start;
          meters.decoding.record(nanos, TimeUnit.NANOSECONDS);
          meters.decodes.increment();
          warmth.observed(nanos);
          done(batch);
        });
  }

  private void done(long batch) {
    Runnable waiting = next.remove(batch);
    if (waiting != null) {
      waiting.run();
    }
  }

  private static Decoded decoded(Decode order, Decoder decoder) {
    Decoded.Builder decoded =
        Decoded.newBuilder().setBatch(order.getBatch()).setAttempt(order.getAttempt());
    try {
      Optional<Matrix> y = decoder.decode(order.getBatch(), order.getCoded());
      y.ifPresent(answer -> decoded.setY(Matrices.pack(answer)));
    } catch (UncorrectableException e) {
      // The coordinator checks the products while this runs, and will find who sent wrong ones.
      LOG.warn("batch={} has products that contradict each other", Ids.show(order.getBatch()));
    }
    return decoded.build();
  }
}
