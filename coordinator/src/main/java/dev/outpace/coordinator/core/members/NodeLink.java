package dev.outpace.coordinator.core.members;

import dev.outpace.coding.model.Link;
import dev.outpace.coordinator.core.faults.LinkFaults;
import dev.outpace.runtime.link.Conduit;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.runtime.loop.Peer;
import dev.outpace.v1.Fault.Direction;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.JobState;
import dev.outpace.v1.Report;
import dev.outpace.v1.ToEdge;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The way between the coordinator and one node. A message passes the injected faults, then its
 * batch's emulated link, then the {@link Conduit} onto the real stream; a reply passes them in
 * reverse. Heartbeats belong to no batch, so no emulated link can make a node look dead.
 */
final class NodeLink {
  private final Loop loop;
  private final LinkFaults faults;
  private final EmulatedLink<ToEdge> down;
  private final EmulatedLink<FromEdge> up;
  private final Map<Long, Transit> batches = new HashMap<>();

  /** The stops that wait for an order to ride on. */
  private final List<Long> finished = new ArrayList<>();

  private @Nullable Conduit<ToEdge, FromEdge> conduit;
  private long lastPing;
  private long answeredPing;

  NodeLink(Loop loop, LinkFaults faults) {
    this.loop = loop;
    this.faults = faults;
    this.down = new EmulatedLink<>(loop);
    this.up = new EmulatedLink<>(loop);
  }

  /** Moves to another stream, or to none. All that was on its way is lost. */
  void use(@Nullable Peer<ToEdge> stream) {
    conduit = stream == null ? null : Conduit.toNode(loop, stream);
    down.clear();
    up.clear();
    batches.values().forEach(old -> old.heldBack.forEach(Loop.Timer::cancel));
    batches.replaceAll((batch, old) -> new Transit(old.link));
  }

  void open(long batch, Link link) {
    batches.put(batch, new Transit(link));
  }

  /**
   * Drops all that the batch has on its way, in both directions. Only its stop goes on, since the
   * next batch would find a node free too soon otherwise. It arrives with the next heartbeat at the
   * latest.
   */
  void close(long batch) {
    Transit transit = batches.remove(batch);
    if (transit == null) {
      return;
    }
    transit.heldBack.forEach(Loop.Timer::cancel);
    Predicate<ToEdge> orders = each -> isWork(each, batch) || isDecode(each, batch);
    down.discard(orders);
    up.discard(each -> batchOf(each) == batch);
    if (conduit != null) {
      conduit.withdraw(orders);
      if (transit.decodings > 0 && !faults.loses(Direction.INBOUND)) {
        conduit.sendNow(ToEdge.newBuilder().setAbandon(batch).build());
      }
    }
  }

  void finish(long batch) {
    transit(batch).hasX = false;
    finished.add(batch);
  }

  void send(ToEdge message) {
    Conduit<ToEdge, FromEdge> stream = conduit;
    if (stream == null) {
      return;
    }
    switch (message.getKindCase()) {
      case WORK -> sendWork(stream, message);
      case DECODE -> sendDecode(stream, message);
      case STOP -> sendStop(stream, message);
      default -> {
        down.expedite(each -> each.hasStop() && !batches.containsKey(each.getStop()));
        lastPing = Math.max(lastPing, message.getPing().getSequence());
        if (!faults.loses(Direction.INBOUND)) {
          stream.sendNow(message);
        }
      }
    }
  }

  private void sendWork(Conduit<ToEdge, FromEdge> stream, ToEdge message) {
    Transit transit = transit(message.getWork().getBatch());
    ToEdge order =
        transit.hasX
            ? ToEdge.newBuilder().setWork(message.getWork().toBuilder().clearX()).build()
            : message;
    transit.hasX |= order.getWork().hasX();
    transit.underway++;
    Runnable gone =
        () -> {
          transit.underway--;
          transit.afterPing = lastPing;
        };
    if (faults.loses(Direction.INBOUND)) {
      gone.run();
      return;
    }
    down.send(
        order,
        order.getSerializedSize(),
        transit.link,
        nanos -> {
          transit.workNanos = nanos;
          transit.stopped = false;
          stream.send(withStops(stream, order), gone);
        },
        gone);
  }

  private void sendDecode(Conduit<ToEdge, FromEdge> stream, ToEdge order) {
    Transit transit = transit(order.getDecode().getBatch());
    transit.decodings += order.getDecode().getCoded().hasProducts() ? 1 : 0;
    if (!faults.loses(Direction.INBOUND)) {
      down.send(
          order,
          order.getSerializedSize(),
          transit.link,
          nanos -> {
            transit.decodeNanos = nanos;
            stream.send(withStops(stream, order), () -> {});
          },
          () -> {});
    }
  }

  /**
   * The pieces of a large order may need the memory that the stops free, so those then go ahead.
   */
  private ToEdge withStops(Conduit<ToEdge, FromEdge> stream, ToEdge order) {
    ToEdge carrier = order;
    if (!order.hasWork() || !stream.leavesAtOnce(order)) {
      finished.forEach(batch -> stream.sendNow(ToEdge.newBuilder().setStop(batch).build()));
    } else if (!finished.isEmpty()) {
      carrier =
          ToEdge.newBuilder().setWork(order.getWork().toBuilder().addAllFinished(finished)).build();
    }
    finished.clear();
    return carrier;
  }

  private void sendStop(Conduit<ToEdge, FromEdge> stream, ToEdge stop) {
    long batch = stop.getStop();
    Transit transit = transit(batch);
    transit.hasX = false;
    down.withdraw(each -> isWork(each, batch));
    down.overtake(
        stop,
        transit.link,
        () -> {
          stream.withdraw(each -> isWork(each, batch));
          if (!faults.loses(Direction.INBOUND)) {
            // Behind a real link, the node would now withdraw the products that it has not sent.
            transit.stopped = true;
            up.withdraw(each -> each.hasProducts() && batchOf(each) == batch);
            stream.sendNow(stop);
          }
        });
  }

  /** Takes a frame. {@code heard} runs for any sign of life, and {@code handler} for a message. */
  void receive(FromEdge frame, Runnable heard, Consumer<FromEdge> handler) {
    Conduit<ToEdge, FromEdge> stream = conduit;
    if (stream == null) {
      return;
    }
    if (frame.getKindCase() == FromEdge.KindCase.KIND_NOT_SET
        && !faults.severs(Direction.OUTBOUND)) {
      heard.run();
    }
    stream.receive(
        frame,
        message -> {
          if (faults.loses(Direction.OUTBOUND)) {
            return;
          }
          heard.run();
          if (message.hasProducts() || message.hasDecoded()) {
            carryResult(faults.tamper(message), handler);
          } else {
            handler.accept(message);
          }
        });
  }

  private void carryResult(FromEdge result, Consumer<FromEdge> handler) {
    Transit transit = transit(batchOf(result));
    int products = result.hasProducts() ? 1 : 0;
    if (result.hasProducts() && transit.stopped && !transit.link.equals(Link.IDEAL)) {
      return;
    }
    transit.underway += products;
    Runnable arrive =
        () -> {
          transit.underway -= products;
          handler.accept(result);
        };
    up.send(
        result,
        result.getSerializedSize(),
        transit.link,
        nanos -> {
          if (result.hasProducts()) {
            transit.productsNanos = nanos;
          } else {
            transit.decodedNanos = nanos;
            transit.decodings--;
          }
          long heldBack = faults.delayNanos(result);
          // What is held back ends with its batch, so a slowed node's result never comes sooner.
          if (heldBack == 0) {
            arrive.run();
          } else if (batches.containsKey(batchOf(result))) {
            transit.heldBack.add(loop.after(heldBack, arrive));
          }
        },
        () -> transit.underway -= products);
  }

  void reported(Report report) {
    answeredPing = report.getSequence();
    if (!batches.isEmpty()) {
      Set<Long> jobs =
          report.getJobsList().stream().map(JobState::getBatch).collect(Collectors.toSet());
      batches.forEach((batch, transit) -> transit.hasX &= jobs.contains(batch) || inTransit(batch));
    }
  }

  boolean inTransit(long batch) {
    Transit transit = transit(batch);
    return transit.underway > 0 || answeredPing <= transit.afterPing;
  }

  long roundTripNanos(long batch, long bytesDown, long bytesUp) {
    Link link = transit(batch).link;
    long real = conduit == null ? 0 : conduit.roundTripNanos(bytesDown, bytesUp);
    if (link.equals(Link.IDEAL)) {
      return real;
    }
    long sending = Math.round(link.sendingNanos((double) (bytesDown + bytesUp)));
    return real + down.backlogNanos() + sending + 2 * link.delayNanos();
  }

  LinkTimes times(long batch) {
    return transit(batch).times();
  }

  /** Nothing is kept, or emulated, for a batch that is not open. */
  private Transit transit(long batch) {
    Transit open = batches.get(batch);
    return open == null ? new Transit(Link.IDEAL) : open;
  }

  private static boolean isWork(ToEdge message, long batch) {
    return message.hasWork() && message.getWork().getBatch() == batch;
  }

  private static boolean isDecode(ToEdge message, long batch) {
    return message.hasDecode() && message.getDecode().getBatch() == batch;
  }

  private static long batchOf(FromEdge result) {
    return result.hasProducts() ? result.getProducts().getBatch() : result.getDecoded().getBatch();
  }
}
