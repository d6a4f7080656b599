package dev.outpace.edge;

import dev.outpace.coding.code.UncorrectableException;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.scheme.Run;
import dev.outpace.runtime.link.NodeMemory;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.runtime.wire.Decoder;
import dev.outpace.runtime.wire.Ids;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Decode;
import dev.outpace.v1.Decoded;
import dev.outpace.v1.FromEdge;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A node's orders to decode, or to plan a decoding. Those of one batch take turns. An order that
 * does not fit in memory is ignored, and the coordinator then asks another node.
 */
final class DecodeTasks {
  private static final Logger LOG = LoggerFactory.getLogger(DecodeTasks.class);
  private static final int MOST_BATCHES = 512;

  /** A longer plan leaves the loop, since this node may have products to release on time. */
  private static final long BRIEF_PLAN_NANOS = 200_000;

  /** The first so many decodings of a warm-up are repeated so often, or for so long. */
  private static final int REHEARSED_DECODINGS = 20;

  private static final int REHEARSALS = 12;
  private static final long REHEARSAL_NANOS = 40_000_000;

  /** What turns a plan into a decoding. */
  private record Input(Supplier<Matrix> products, RecentSpeed speed) {}

  private record Task(
      Decode order,
      List<Run> runs,
      Decoder decoder,
      @Nullable Input input,
      long bytes,
      long nanos) {}

  /** A batch that is being worked on. */
  private static final class Busy {
    /** The latest order that waits for its turn. */
    @Nullable Task next;

    volatile boolean abandoned;
  }

  private final Session session;
  private final Loop loop;
  private final Map<Long, Busy> busy = new HashMap<>();

  /** How long the latest batches were planned for ahead of their orders to decode. */
  private final Map<Long, Long> plannedNanos = new LinkedHashMap<>();

  DecodeTasks(Session session) {
    this.session = session;
    this.loop = session.loop();
  }

  /** Plans for the order's runs, and does not reply. */
  void plan(Decode order, LoadedShard model) {
    take(order, model, null);
  }

  /** {@code products} is a calculation, for any thread, of the products of the order's runs. */
  void decode(Decode order, LoadedShard model, RecentSpeed speed, Supplier<Matrix> products) {
    take(order, model, new Input(products, speed));
  }

  private void take(Decode order, LoadedShard model, @Nullable Input input) {
    Decoder decoder = model.decoder();
    if (decoder == null) {
      return;
    }
    Busy earlier = busy.get(order.getBatch());
    if (earlier != null) {
      dropNext(earlier);
    }
    List<Run> runs = Decoder.runs(order.getCoded());
    long bytes =
        NodeMemory.decodingBytes(
            model.design(),
            model.shard().arithmetic(),
            Run.symbols(runs),
            Math.max(1, order.getCoded().getProducts().getRows()));
    if (busy.size() >= MOST_BATCHES || !session.memory().tryReserve(bytes)) {
      LOG.debug("batch={} cannot be decoded here for want of memory", Ids.show(order.getBatch()));
      return;
    }
    Task task = new Task(order, runs, decoder, input, bytes, loop.nanos());
    if (earlier == null) {
      run(task);
    } else {
      earlier.next = task;
    }
  }

  /** Skips what has not started, and sends nothing more for this batch. */
  void abandon(long batch) {
    Busy working = busy.get(batch);
    if (working != null) {
      working.abandoned = true;
      dropNext(working);
    }
    session.conduit().withdraw(each -> each.hasDecoded() && each.getDecoded().getBatch() == batch);
  }

  void abandonAll() {
    List.copyOf(busy.keySet()).forEach(this::abandon);
    session.conduit().withdraw(FromEdge::hasDecoded);
  }

  private void dropNext(Busy working) {
    if (working.next != null) {
      session.memory().release(working.next.bytes());
      working.next = null;
    }
  }

  private void run(Task task) {
    long batch = task.order().getBatch();
    long bytes = task.bytes();
    Busy working = new Busy();
    busy.put(batch, working);
    long start = loop.nanos();
    Input input = task.input();
    if (input == null) {
      loop.compute(
          task.decoder().planNanos(task.runs()) < BRIEF_PLAN_NANOS ? 0 : Long.MAX_VALUE,
          () -> !working.abandoned && task.decoder().decodable(batch, task.runs()),
          unused -> {
            planned(batch, (working.next == null ? loop.nanos() : working.next.nanos()) - start);
            session.memory().release(bytes);
            next(batch, working);
          });
      return;
    }
    int vectors = task.order().getCoded().getProducts().getRows();
    loop.compute(
        input.speed().estimate(task.decoder().estimatedNanos(batch, task.runs(), vectors)),
        () -> working.abandoned ? Decoded.newBuilder() : solve(batch, task, input),
        decoded -> {
          if (working.abandoned) {
            session.memory().release(bytes);
          } else {
            decoded.setNanos(loop.nanos() - task.nanos());
            decoded.setPlannedNanos(plannedNanos.getOrDefault(batch, 0L));
            FromEdge reply = FromEdge.newBuilder().setDecoded(decoded).build();
            session.conduit().send(reply, () -> session.memory().release(bytes));
            record(input.speed(), loop.nanos() - start);
            if (task.order().getWarmUp() && input.speed().observations() <= REHEARSED_DECODINGS) {
              rehearse(task, input);
            }
          }
          next(batch, working);
        });
  }

  /** A node decodes only its share of a warm-up's batches, too few for the compilers to notice. */
  private void rehearse(Task task, Input input) {
    if (!session.memory().tryReserve(task.bytes())) {
      return;
    }
    long until = loop.nanos() + REHEARSAL_NANOS;
    loop.compute(
        Long.MAX_VALUE,
        () -> {
          // Under another batch's number, so that it plans anew as well.
          for (int i = 1; i <= REHEARSALS && loop.nanos() - until < 0; i++) {
            var unused = solve(~task.order().getBatch() * REHEARSALS + i, task, input);
          }
          return true;
        },
        unused -> session.memory().release(task.bytes()));
  }

  private void planned(long batch, long nanos) {
    plannedNanos.merge(batch, nanos, Long::sum);
    if (plannedNanos.size() > MOST_BATCHES) {
      plannedNanos.remove(plannedNanos.keySet().iterator().next());
    }
  }

  private void record(RecentSpeed speed, long nanos) {
    session.meters().decoding.record(nanos, TimeUnit.NANOSECONDS);
    session.meters().decodes.increment();
    speed.observed(nanos);
  }

  private void next(long batch, Busy working) {
    busy.remove(batch);
    if (working.next != null) {
      run(working.next);
    }
  }

  private static Decoded.Builder solve(long planKey, Task task, Input input) {
    Decode order = task.order();
    Decoded.Builder decoded =
        Decoded.newBuilder().setBatch(order.getBatch()).setAttempt(order.getAttempt());
    try {
      task.decoder()
          .solve(planKey, task.runs(), input.products().get())
          .ifPresent(y -> decoded.setY(Matrices.pack(y.answers())).setAlgorithm(y.algorithm()));
    } catch (UncorrectableException e) {
      // The coordinator checks the products while this runs, and will find who sent wrong ones.
      LOG.warn("batch={} has products that contradict each other", Ids.show(order.getBatch()));
    }
    return decoded;
  }
}
