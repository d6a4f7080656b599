package dev.outpace.lab.calibration;

import dev.outpace.runtime.Address;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.link.Conduit;
import dev.outpace.runtime.rpc.Channels;
import dev.outpace.runtime.rpc.LoopObserver;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.rpc.StreamPeer;
import dev.outpace.v1.EdgesGrpc;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.ToEdge;
import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.CallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A node's stream to a coordinator with nothing behind either end. All that carries a cluster's
 * messages is there: a loop at each end, flow control, gRPC, and a socket on loopback.
 */
final class LoopbackStream implements AutoCloseable {
  private static final InetAddress HOST = InetAddress.getLoopbackAddress();

  private final NettyLoop nodeLoop = NettyLoop.haltingOnBugs(1);
  private final NettyLoop coordinatorLoop = NettyLoop.haltingOnBugs(1);
  private final Server server;
  private final ManagedChannel channel;

  /** For the node's loop. */
  private @Nullable Conduit<FromEdge, ToEdge> nodeEnd;

  /** {@code receiver} gets each message on the coordinator's loop. */
  LoopbackStream(Consumer<FromEdge> receiver) throws IOException {
    server =
        coordinatorLoop
            .carry(NettyServerBuilder.forAddress(new InetSocketAddress(HOST, 0)))
            .flowControlWindow(Channels.WINDOW_BYTES)
            .addService(new CoordinatorEnd(receiver))
            .build()
            .start();
    Path unread = Path.of("");
    Address address = new Address(HOST.getHostAddress(), server.getPort());
    channel = Channels.open(new Endpoint(unread, address, Credentials.in(unread), true), nodeLoop);
    nodeLoop.await(this::join);
  }

  /** Makes and sends {@code count} messages on the node's loop, the first at once. */
  void sendSeries(Supplier<FromEdge> messages, int count, long gapNanos) {
    nodeLoop.run(
        () -> {
          if (nodeEnd != null) {
            nodeEnd.send(messages.get(), () -> {});
          }
          if (count > 1) {
            nodeLoop.after(gapNanos, () -> sendSeries(messages, count - 1, gapNanos));
          }
        });
  }

  /** Asks the thread of each end for a number. */
  long sumOverThreads(Supplier<Long> question) {
    return nodeLoop.ask(question) + coordinatorLoop.ask(question);
  }

  private void join() {
    var inbound = new LoopObserver<ToEdge>(nodeLoop, this::acknowledged, status -> {});
    var outbound = (CallStreamObserver<FromEdge>) EdgesGrpc.newStub(channel).join(inbound);
    nodeEnd =
        Conduit.toCoordinator(
            nodeLoop, new StreamPeer<>(outbound, bytes -> {}), () -> Limits.MESSAGE_BYTES);
  }

  private void acknowledged(ToEdge frame) {
    if (nodeEnd != null) {
      nodeEnd.receive(frame, message -> {});
    }
  }

  @Override
  public void close() {
    channel.shutdownNow();
    server.shutdownNow();
    nodeLoop.close();
    coordinatorLoop.close();
  }

  private final class CoordinatorEnd extends EdgesGrpc.EdgesImplBase {
    private final Consumer<FromEdge> receiver;

    CoordinatorEnd(Consumer<FromEdge> receiver) {
      this.receiver = receiver;
    }

    @Override
    public StreamObserver<FromEdge> join(StreamObserver<ToEdge> replies) {
      var peer = new StreamPeer<>((CallStreamObserver<ToEdge>) replies, bytes -> {});
      Conduit<ToEdge, FromEdge> end = Conduit.toNode(coordinatorLoop, peer);
      return new LoopObserver<>(
          coordinatorLoop, frame -> end.receive(frame, receiver), status -> peer.ended());
    }
  }
}
