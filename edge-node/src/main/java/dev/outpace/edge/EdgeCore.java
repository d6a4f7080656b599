package dev.outpace.edge;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.runtime.loop.Peer;
import dev.outpace.runtime.wire.Decoder;
import dev.outpace.runtime.wire.Ids;
import dev.outpace.v1.Decode;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.Hello;
import dev.outpace.v1.Packed;
import dev.outpace.v1.Ping;
import dev.outpace.v1.Report;
import dev.outpace.v1.ToEdge;
import dev.outpace.v1.Work;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An edge node's side of the protocol, without I/O. Every method is for the loop's thread. */
public final class EdgeCore {
  private static final Logger LOG = LoggerFactory.getLogger(EdgeCore.class);
  private static final long RETRY_NANOS = 1_000_000_000;

  /** Twice what a coordinator runs at once, which leaves room for stops that were lost. */
  private static final int MOST_JOBS = 512;

  /** Each of these has inner loops of its own: a kind of work, an arithmetic and a batch width. */
  private record Routine(Class<?> work, Arithmetic arithmetic, int vectors) {}

  private final Loop loop;
  private final Hello hello;
  private final ShardSource shelf;
  private final int threads;
  private final EdgeMeters meters;
  private final Map<Long, LoadedShard> held = new HashMap<>();
  private final Set<Long> obtaining = new HashSet<>();
  private final Map<Long, String> failures = new HashMap<>();
  private final Map<Long, Job> jobs = new LinkedHashMap<>();
  private final DecodeTasks desk;
  private final Map<Routine, RecentSpeed> warmth = new HashMap<>();
  private @Nullable Set<Long> wanted;
  private @Nullable Peer<FromEdge> coordinator;
  private long lastPing;

  public EdgeCore(Loop loop, Hello hello, ShardSource shelf, int threads, MeterRegistry registry) {
    this.loop = loop;
    this.hello = hello;
    this.shelf = shelf;
    this.threads = threads;
    this.meters = new EdgeMeters(registry);
    this.desk =
        new DecodeTasks(
            loop, meters, decoded -> send(FromEdge.newBuilder().setDecoded(decoded).build()));
  }

  public void connected(Peer<FromEdge> peer) {
    disconnected();
    coordinator = peer;
    peer.send(FromEdge.newBuilder().setHello(hello).build());
  }

  public void disconnected() {
    coordinator = null;
    lastPing = 0;
    jobs.values().forEach(Job::cancel);
    jobs.clear();
  }

  public void receive(ToEdge message) {
    switch (message.getKindCase()) {
      case PING -> pinged(message.getPing());
      case WORK -> work(message.getWork());
      case STOP -> stop(message.getStop());
      case DECODE -> decode(message.getDecode());
      case KIND_NOT_SET -> LOG.warn("Ignored a message from a later release.");
    }
  }

  /** Whether the coordinator has been heard, and every shard that it asks for is here. */
  public boolean ready() {
    return lastPing != 0 && wanted != null && held.keySet().containsAll(wanted);
  }

  public boolean idle() {
    return jobs.isEmpty() && desk.idle();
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
      shelf.keepOnly(versions);
    }
    failures.keySet().retainAll(versions);
    for (long version : ping.getVersionsList()) {
      if (!held.containsKey(version) && obtaining.add(version)) {
        shelf.obtain(version);
      }
    }
    report();
  }

  private void report() {
    Report.Builder report =
        Report.newBuilder()
            .setSequence(lastPing)
            .addAllServing(held.keySet())
            .putAllFailures(failures);
    jobs.values().forEach(job -> report.addJobs(job.state()));
    send(FromEdge.newBuilder().setReport(report).build());
  }

  private void work(Work work) {
    Job job = jobs.get(work.getBatch());
    LoadedShard model = held.get(work.getVersion());
    if (job == null && model != null && coordinator != null && jobs.size() < MOST_JOBS) {
      Multiplier multiplier = new Multiplier(model.shard(), work.getX(), threads);
      job =
          new Job(
              loop, coordinator, multiplier, warmth(Work.class, model, work.getX()), work, meters);
      jobs.put(work.getBatch(), job);
    }
    if (job != null) {
      job.cover(work.getFromRow(), work.getLimitRows());
    }
  }

  private void stop(long batch) {
    Job job = jobs.remove(batch);
    if (job != null) {
      job.cancel();
      if (LOG.isDebugEnabled()) {
        LOG.debug("batch={} stopped after {} rows", Ids.show(batch), job.state().getSentRows());
      }
    }
  }

  private void decode(Decode order) {
    LoadedShard model = held.get(order.getVersion());
    if (model != null) {
      Decoder decoder = model.decoder();
      desk.take(
          order, decoder, warmth(decoder.code().getClass(), model, order.getCoded().getProducts()));
    }
  }

  private RecentSpeed warmth(Class<?> work, LoadedShard model, Packed vectors) {
    return warmth.computeIfAbsent(
        new Routine(work, model.shard().arithmetic(), vectors.getRows()),
        unused -> new RecentSpeed());
  }

  private void send(FromEdge message) {
    if (coordinator != null) {
      coordinator.send(message);
    }
  }
}
