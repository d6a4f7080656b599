package dev.outpace.edge;

import dev.outpace.runtime.link.Conduit;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.runtime.loop.Peer;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.Hello;
import dev.outpace.v1.Ping;
import dev.outpace.v1.Report;
import dev.outpace.v1.ToEdge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An edge node's side of the protocol, without I/O. It has a stream to each coordinator, and the
 * caller numbers those. Every method is for the loop's thread.
 */
public final class EdgeCore {
  private final Loop loop;
  private final Hello hello;
  private final ShardSource shards;
  private final int threads;
  private final EdgeMeters meters;
  private final MemoryAccount memory;
  private final ShardInventory inventory;
  private final PaceQueue paceQueue = new PaceQueue();
  private final Map<Orders.Routine, RecentSpeed> speeds = new HashMap<>();
  private final Map<Integer, Uplink> uplinks = new HashMap<>();

  public EdgeCore(Loop loop, Hello hello, ShardSource shards, int threads, MeterRegistry registry) {
    this.loop = loop;
    this.hello = hello;
    this.shards = shards;
    this.threads = threads;
    this.meters = new EdgeMeters(registry);
    this.memory = new MemoryAccount(shards::spareBytes);
    this.inventory = new ShardInventory(loop, shards);
  }

  public void connected(int coordinator, Peer<FromEdge> peer) {
    disconnected(coordinator);
    Conduit<FromEdge, ToEdge> conduit = Conduit.toCoordinator(loop, peer, memory::freeBytes);
    Session session = new Session(loop, conduit, paceQueue, memory, meters);
    Orders orders = new Orders(session, threads, speeds);
    uplinks.put(coordinator, new Uplink(coordinator, session, orders));
    conduit.sendNow(FromEdge.newBuilder().setHello(hello).build());
  }

  public void disconnected(int coordinator) {
    Uplink ended = uplinks.remove(coordinator);
    if (ended != null) {
      ended.orders.cancelAll();
      if (uplinks.keySet().stream().anyMatch(this::heard)) {
        shards.stopFetchingFrom(coordinator);
      }
    }
  }

  public void receive(int coordinator, ToEdge frame) {
    Uplink from = uplinks.get(coordinator);
    if (from != null) {
      from.heardNanos = loop.nanos();
      from.conduit.receive(frame, message -> handle(message, from));
    }
  }

  private void handle(ToEdge message, Uplink from) {
    Orders orders = from.orders;
    switch (message.getKindCase()) {
      case PING -> pinged(message.getPing(), from);
      case WORK -> orders.work(message.getWork(), inventory.shard(message.getWork().getVersion()));
      case STOP -> orders.stop(message.getStop());
      case DECODE ->
          orders.decode(message.getDecode(), inventory.shard(message.getDecode().getVersion()));
      case ABANDON -> orders.abandon(message.getAbandon());
      case KIND_NOT_SET -> throw new IllegalStateException("a frame without a message");
    }
  }

  /** Whether some coordinator has said what to hold, and all of that is here. */
  public boolean ready() {
    return uplinks.values().stream()
        .anyMatch(uplink -> uplink.sure && inventory.satisfies(uplink.coordinator));
  }

  /** Whether no job and no decoding is in hand. */
  public boolean idle() {
    return memory.empty();
  }

  /** How many coordinators the cluster has, by the word of those that are connected; else 0. */
  int coordinators() {
    return uplinks.values().stream().mapToInt(uplink -> uplink.coordinators).max().orElse(0);
  }

  public void obtained(long version, LoadedShard model) {
    inventory.obtained(version, model);
    report();
  }

  /** {@code cause} is null when the connection broke, which is no fault of this node. */
  public void unobtainable(long version, @Nullable String cause) {
    inventory.unobtainable(version, cause);
    if (cause != null) {
      report();
    }
  }

  private void pinged(Ping ping, Uplink from) {
    if (ping.getSequence() <= from.lastPing) {
      return;
    }
    from.lastPing = ping.getSequence();
    from.coordinators = ping.getPeers() + 1;
    if (uplinks.size() > 1) {
      makeWay();
    }
    from.sure = inventory.follow(from.coordinator, ping, this::heard);
    report(from);
  }

  /**
   * Keeps coordinators out of each other's way. One that has gone silent loses its work, which
   * holds memory and perhaps the turn in the pace queue; if it comes back, it orders that again.
   * And when memory is short, finished jobs end without their stop. Otherwise two batches could
   * each hold a node that the other needs.
   */
  private void makeWay() {
    boolean crowded = memory.ranShort();
    for (Uplink uplink : uplinks.values()) {
      if (uplink.silent(loop.nanos())) {
        uplink.orders.cancelAll();
        shards.stopFetchingFrom(uplink.coordinator);
      } else if (crowded) {
        uplink.endFinishedJobs();
      }
    }
  }

  private boolean heard(int coordinator) {
    Uplink uplink = uplinks.get(coordinator);
    return uplink != null && uplink.lastPing > 0 && !uplink.silent(loop.nanos());
  }

  /** Tells every coordinator of this node's state, ahead of the next heartbeat. */
  public void report() {
    uplinks.values().forEach(this::report);
  }

  private void report(Uplink to) {
    Report.Builder report =
        inventory
            .report()
            .setSequence(to.lastPing)
            .addAllJobs(to.orders.states())
            .setRoomBytes(shards.roomBytes())
            .setMemoryBytes(shards.spareBytes());
    report.putAllComputedRows(meters.computedRows(report.getServingList()));
    to.conduit.sendNow(FromEdge.newBuilder().setReport(report).build());
  }
}
