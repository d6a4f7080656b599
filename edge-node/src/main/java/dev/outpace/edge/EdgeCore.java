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
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An edge node's side of the protocol, without I/O. Every method is for the loop's thread. */
public final class EdgeCore {
  private static final long RETRY_NANOS = 1_000_000_000;

  private record Stream(Conduit<FromEdge, ToEdge> conduit, Orders orders) {}

  private final Loop loop;
  private final Hello hello;
  private final ShardSource shards;
  private final int threads;
  private final EdgeMeters meters;
  private final MemoryAccount memory;
  private final Map<Long, LoadedShard> held = new HashMap<>();
  private final Set<Long> obtaining = new HashSet<>();
  private final Map<Long, String> failures = new HashMap<>();
  private final Map<Orders.Routine, RecentSpeed> speeds = new HashMap<>();
  private @Nullable Set<Long> wanted;
  private @Nullable Stream stream;
  private long lastPing;

  public EdgeCore(Loop loop, Hello hello, ShardSource shards, int threads, MeterRegistry registry) {
    this.loop = loop;
    this.hello = hello;
    this.shards = shards;
    this.threads = threads;
    this.meters = new EdgeMeters(registry);
    this.memory = new MemoryAccount(shards::spareBytes);
  }

  public void connected(Peer<FromEdge> peer) {
    disconnected();
    Conduit<FromEdge, ToEdge> conduit = Conduit.toCoordinator(loop, peer, memory::freeBytes);
    Session session = new Session(loop, conduit, new PaceQueue(), memory, meters);
    stream = new Stream(conduit, new Orders(session, threads, speeds));
    conduit.sendNow(FromEdge.newBuilder().setHello(hello).build());
  }

  public void disconnected() {
    if (stream != null) {
      stream.orders().cancelAll();
    }
    stream = null;
    lastPing = 0;
  }

  public void receive(ToEdge frame) {
    Stream current = stream;
    if (current != null) {
      current.conduit().receive(frame, message -> handle(message, current.orders()));
    }
  }

  private void handle(ToEdge message, Orders orders) {
    switch (message.getKindCase()) {
      case PING -> pinged(message.getPing());
      case WORK -> orders.work(message.getWork(), held.get(message.getWork().getVersion()));
      case STOP -> orders.stop(message.getStop());
      case DECODE -> orders.decode(message.getDecode(), held.get(message.getDecode().getVersion()));
      case ABANDON -> orders.abandon(message.getAbandon());
      case KIND_NOT_SET -> throw new IllegalStateException("a frame without a message");
    }
  }

  /** Whether the coordinator has been heard, and every shard that it asks for is here. */
  public boolean ready() {
    return lastPing != 0 && wanted != null && held.keySet().containsAll(wanted);
  }

  /** Whether no job and no decoding is in hand. */
  public boolean idle() {
    return memory.empty();
  }

  public void obtained(long version, LoadedShard model) {
    obtaining.remove(version);
    failures.remove(version);
    if (wanted != null && wanted.contains(version)) {
      held.put(version, model);
    }
    report();
  }

  /** {@code cause} is null when the connection broke, which is no fault of this node. */
  public void unobtainable(long version, @Nullable String cause) {
    if (cause == null) {
      obtaining.remove(version);
      return;
    }
    failures.put(version, cause);
    loop.after(RETRY_NANOS, () -> obtaining.remove(version));
    report();
  }

  private void pinged(Ping ping) {
    if (ping.getSequence() <= lastPing) {
      return;
    }
    lastPing = ping.getSequence();
    Set<Long> versions = Set.copyOf(ping.getVersionsList());
    if (!versions.equals(wanted)) {
      wanted = versions;
      held.keySet().retainAll(versions);
      shards.keepOnly(versions);
    }
    failures.keySet().retainAll(versions);
    for (long version : ping.getVersionsList()) {
      if (!held.containsKey(version) && obtaining.add(version)) {
        shards.obtain(version);
      }
    }
    report();
  }

  private void report() {
    if (stream != null) {
      Report.Builder report =
          Report.newBuilder()
              .setSequence(lastPing)
              .addAllServing(held.keySet())
              .putAllFailures(failures)
              .addAllJobs(stream.orders().states())
              .setMemoryBytes(shards.spareBytes())
              .setFetchedBytes(shards.fetchedBytes());
      held.forEach(
          (version, model) -> {
            if (model.decoder() == null) {
              report.addNotDecoding(version);
            }
          });
      stream.conduit().sendNow(FromEdge.newBuilder().setReport(report).build());
    }
  }
}
