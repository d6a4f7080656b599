package dev.outpace.edge;

import dev.outpace.coding.BadInputException;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.metrics.Traffic;
import dev.outpace.runtime.rpc.LoopObserver;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.rpc.StreamPeer;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.ToEdge;
import io.grpc.Status;
import io.grpc.stub.CallStreamObserver;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a stream to one coordinator open, on a fresh channel after every failure or silence. */
final class Dialler implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Dialler.class);
  private static final long TICK_NANOS = 250_000_000;

  /** Counted in ticks, so that a node that was itself frozen does not blame the coordinator. */
  private static final int SILENT_TICKS = 12;

  /** A first connection loads TLS and much else, which is slow on a busy machine. */
  private static final int FIRST_SILENT_TICKS = 80;

  private final NettyLoop loop;
  private final Endpoint endpoint;
  private final String node;
  private final String name;
  private final int coordinator;
  private final Traffic traffic;
  private volatile @Nullable CoordinatorConnection connection;
  private volatile boolean closed;
  private int silentTicks;
  private int patience = FIRST_SILENT_TICKS;
  private String lastTrouble = "";

  Dialler(
      NettyLoop loop,
      Endpoint endpoint,
      String node,
      String name,
      int coordinator,
      Traffic traffic) {
    this.node = node;
    this.loop = loop;
    this.endpoint = endpoint;
    this.name = name;
    this.coordinator = coordinator;
    this.traffic = traffic;
  }

  /** Dials now, and goes on checking. For the loop's thread. */
  void tick(EdgeCore core) {
    if (closed) {
      return;
    }
    CoordinatorConnection current = connection;
    if (current != null && ++silentTicks > patience) {
      hangUp(current, core, "No word from " + name + ".");
    }
    if (connection == null) {
      try {
        dial(core);
      } catch (IOException | BadInputException e) {
        complain("No link to " + name + ": " + e.getMessage());
      }
    }
    loop.after(TICK_NANOS, () -> tick(core));
  }

  private void dial(EdgeCore core) throws IOException {
    CoordinatorConnection opened = CoordinatorConnection.open(endpoint, loop);
    connection = opened;
    silentTicks = 0;
    LoopObserver<ToEdge> inbound =
        new LoopObserver<>(
            loop,
            message -> heard(opened, core, message),
            status -> hangUp(opened, core, describe(status)));
    var outbound = (CallStreamObserver<FromEdge>) opened.stub().join(inbound);
    core.connected(coordinator, new StreamPeer<>(outbound, traffic::sent));
  }

  private void heard(CoordinatorConnection from, EdgeCore core, ToEdge message) {
    if (from.equals(connection)) {
      silentTicks = 0;
      patience = SILENT_TICKS;
      core.receive(coordinator, message);
      traffic.received(message);
      if (!lastTrouble.isEmpty()) {
        lastTrouble = "";
        LOG.info("{}: Reached {}.", node, name);
      }
    }
  }

  private void hangUp(CoordinatorConnection ended, EdgeCore core, String trouble) {
    if (ended.equals(connection)) {
      connection = null;
      core.disconnected(coordinator);
      ended.close();
      complain(trouble);
    }
  }

  private String describe(Status status) {
    Throwable cause = status.getCause();
    return "No link to "
        + name
        + ": "
        + status.getDescription()
        + (cause == null ? "" : " (" + cause.getMessage() + ")");
  }

  private void complain(String trouble) {
    if (!closed && !trouble.equals(lastTrouble)) {
      LOG.warn("{}: {} Trying again.", node, trouble);
      lastTrouble = trouble;
    }
  }

  @Override
  public void close() {
    closed = true;
    CoordinatorConnection current = connection;
    if (current != null) {
      current.close();
    }
  }
}
