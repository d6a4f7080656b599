package dev.outpace.coordinator.replication;

import dev.outpace.coding.BadInputException;
import dev.outpace.coordinator.core.replicas.Replica;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.rpc.LoopObserver;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.v1.ReplicaState;
import dev.outpace.v1.ReplicasGrpc;
import dev.outpace.v1.WatchRequest;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Keeps watching one other coordinator, on a fresh connection after every failure or silence. */
final class PeerDialler implements AutoCloseable {
  private static final long TICK_NANOS = 250_000_000;

  /** Counted in ticks, so that a coordinator that was itself frozen blames nobody. */
  private static final int SILENT_TICKS = 12;

  /** A first connection loads TLS and much else, which is slow on a busy machine. */
  private static final int FIRST_SILENT_TICKS = 80;

  private final NettyLoop loop;
  private final Endpoint endpoint;
  private final WatchRequest request;
  private final Replica replica;
  private volatile @Nullable PeerConnection connection;
  private volatile boolean closed;
  private int ticksLeft;
  private boolean everHeard;

  PeerDialler(NettyLoop loop, CoordinatorGroup group, int peer, Replica replica) {
    this.loop = loop;
    this.replica = replica;
    endpoint = group.members().get(peer);
    request =
        WatchRequest.newBuilder()
            .setWatcher(group.self())
            .setWatched(peer)
            .setCoordinators(group.members().size())
            .build();
  }

  /** Dials now, and goes on checking. For the loop's thread. */
  void tick() {
    if (closed) {
      return;
    }
    PeerConnection current = connection;
    if (current == null) {
      dial();
    } else if (--ticksLeft < 0) {
      hangUp(current, "it is silent");
    }
    loop.after(TICK_NANOS, this::tick);
  }

  private void dial() {
    PeerConnection opened;
    try {
      opened = PeerConnection.open(endpoint, loop);
    } catch (IOException | BadInputException e) {
      String cause = String.valueOf(e.getMessage());
      boolean absent = cause.equals(endpoint.absent());
      replica.lost(
          request.getWatched(), absent ? "it is not running" : PeerConnection.clause(cause));
      return;
    }
    connection = opened;
    ticksLeft = everHeard ? SILENT_TICKS : FIRST_SILENT_TICKS;
    ReplicasGrpc.newStub(opened.calls())
        .watch(
            request,
            new LoopObserver<>(
                loop,
                state -> heard(opened, state),
                status -> hangUp(opened, PeerConnection.describe(status))));
  }

  private void heard(PeerConnection from, ReplicaState state) {
    if (from.equals(connection)) {
      everHeard = true;
      ticksLeft = SILENT_TICKS;
      replica.heard(request.getWatched(), state);
    }
  }

  private void hangUp(PeerConnection ended, String cause) {
    if (ended.equals(connection)) {
      connection = null;
      ended.close();
      replica.lost(request.getWatched(), cause);
    }
  }

  @Override
  public void close() {
    closed = true;
    PeerConnection current = connection;
    if (current != null) {
      current.close();
    }
  }
}
