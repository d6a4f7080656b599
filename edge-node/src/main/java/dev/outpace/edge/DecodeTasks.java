package dev.outpace.edge;

import dev.outpace.coding.code.UncorrectableException;
import dev.outpace.coding.scheme.Run;
import dev.outpace.runtime.link.NodeMemory;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.runtime.wire.Decoder;
import dev.outpace.runtime.wire.Ids;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Decode;
import dev.outpace.v1.Decoded;
import dev.outpace.v1.FromEdge;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A node's orders to decode. One that does not fit in memory is ignored, and the coordinator then
 * asks another node.
 */
final class DecodeTasks {
  private static final Logger LOG = LoggerFactory.getLogger(DecodeTasks.class);
  private static final int MOST_BATCHES = 512;

  private final Session session;
  private final Loop loop;

  /** For each batch, the attempt whose result is wanted. A later one replaces an earlier one. */
  private final Map<Long, Integer> wanted = new ConcurrentHashMap<>();

  DecodeTasks(Session session) {
    this.session = session;
    this.loop = session.loop();
  }

  void decode(Decode order, LoadedShard model, RecentSpeed speed) {
    Decoder decoder = model.decoder();
    if (decoder == null) {
      return;
    }
    long batch = order.getBatch();
    List<Run> runs = Decoder.runs(order.getCoded());
    int vectors = order.getCoded().getProducts().getRows();
    long bytes =
        NodeMemory.decodingBytes(
            model.design(), model.shard().arithmetic(), Run.symbols(runs), vectors);
    if (wanted.size() >= MOST_BATCHES || !session.memory().tryReserve(bytes)) {
      LOG.debug("batch={} cannot be decoded here for want of memory", Ids.show(batch));
      return;
    }
    Integer attempt = order.getAttempt();
    wanted.merge(batch, attempt, Math::max);
    long start = loop.nanos();
    loop.compute(
        speed.estimate(decoder.estimatedNanos(runs, vectors)),
        () ->
            attempt.equals(wanted.get(batch))
                ? Optional.of(solve(decoder, order))
                : Optional.<Decoded>empty(),
        decoded -> {
          if (decoded.isPresent() && wanted.remove(batch, attempt)) {
            FromEdge reply = FromEdge.newBuilder().setDecoded(decoded.get()).build();
            session.conduit().send(reply, () -> session.memory().release(bytes));
            record(speed, loop.nanos() - start);
          } else {
            session.memory().release(bytes);
          }
        });
  }

  /** Skips what has not started, and sends nothing more for this batch. */
  void abandon(long batch) {
    wanted.remove(batch);
    session.conduit().withdraw(each -> each.hasDecoded() && each.getDecoded().getBatch() == batch);
  }

  void abandonAll() {
    wanted.clear();
    session.conduit().withdraw(FromEdge::hasDecoded);
  }

  private void record(RecentSpeed speed, long nanos) {
    session.meters().decoding.record(nanos, TimeUnit.NANOSECONDS);
    session.meters().decodes.increment();
    speed.observed(nanos);
  }

  private static Decoded solve(Decoder decoder, Decode order) {
    Decoded.Builder decoded =
        Decoded.newBuilder().setBatch(order.getBatch()).setAttempt(order.getAttempt());
    try {
      decoder
          .solve(order.getCoded())
          .ifPresent(y -> decoded.setY(Matrices.pack(y.answers())).setAlgorithm(y.algorithm()));
    } catch (UncorrectableException e) {
      // The coordinator checks the products while this runs, and will find who sent wrong ones.
      LOG.warn("batch={} has products that contradict each other", Ids.show(order.getBatch()));
    }
    return decoded.build();
  }
}
