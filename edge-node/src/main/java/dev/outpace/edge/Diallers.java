package dev.outpace.edge;

import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.IoErrors;
import dev.outpace.runtime.NodeNames;
import dev.outpace.runtime.metrics.Traffic;
import dev.outpace.runtime.rpc.NettyLoop;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a {@link Dialler} for each coordinator, also for one that is added later. */
final class Diallers implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Diallers.class);
  private static final long TICK_NANOS = 250_000_000;

  /** A coordinator that starts beside the others takes a while to record its address. */
  private static final int TICKS_BEFORE_WARNING = 80;

  private final NettyLoop loop;
  private final Endpoint cluster;
  private final String node;
  private final Traffic traffic;
  private final List<Dialler> all = new CopyOnWriteArrayList<>();
  private volatile boolean closed;
  private long ticksShort;

  Diallers(NettyLoop loop, Endpoint cluster, String node, Traffic traffic) {
    this.node = node;
    this.loop = loop;
    this.cluster = cluster;
    this.traffic = traffic;
  }

  /** Dials now, and goes on looking for more coordinators. For the loop's thread. */
  void tick(EdgeCore core) {
    if (closed) {
      return;
    }
    int named = core.coordinators();
    if (named == 0 || named > all.size()) {
      List<Endpoint> known = known();
      for (int next = all.size(); next < known.size(); next++) {
        Dialler dialler = new Dialler(loop, known.get(next), node, name(next), next, traffic);
        all.add(dialler);
        dialler.tick(core);
      }
    }
    if (named > all.size() && ++ticksShort == TICKS_BEFORE_WARNING) {
      LOG.warn(
          "The cluster has {} coordinators, but {} knows only {}; name them all in --coordinator.",
          named,
          node,
          all.size());
    }
    loop.after(TICK_NANOS, () -> tick(core));
  }

  private String name(int coordinator) {
    if (cluster.addresses().size() > 1) {
      return "the coordinator at " + cluster.addresses().get(coordinator);
    }
    return coordinator == 0 ? "the coordinator" : NodeNames.coordinator(coordinator);
  }

  private List<Endpoint> known() {
    try {
      return cluster.each();
    } catch (IOException e) {
      LOG.debug("Cannot list the coordinators: {}", IoErrors.describe(e));
      return List.of();
    }
  }

  @Override
  public void close() {
    closed = true;
    all.forEach(Dialler::close);
  }
}
