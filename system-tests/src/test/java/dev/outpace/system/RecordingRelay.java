package dev.outpace.system;

import com.google.protobuf.ByteString;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.rpc.Tokens;
import dev.outpace.v1.EdgesGrpc;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.ShardPart;
import dev.outpace.v1.ShardRequest;
import dev.outpace.v1.ToEdge;
import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;

/** Stands between the nodes and a coordinator, on loopback, and keeps all that the nodes get. */
final class RecordingRelay extends EdgesGrpc.EdgesImplBase implements AutoCloseable {
  /** A message, with the pieces of its matrix put back together. */
  record Received(int node, ToEdge message) {}

  /** The node whose stream is broken in place of its next order, or -1. */
  final AtomicInteger breakAtNextOrder = new AtomicInteger(-1);

  private final Queue<Received> received = new ConcurrentLinkedQueue<>();
  private final ManagedChannel channel;
  private final EdgesGrpc.EdgesStub coordinator;
  private final Server server;

  RecordingRelay(Address target, String token) throws IOException {
    channel = NettyChannelBuilder.forAddress(target.host(), target.port()).usePlaintext().build();
    coordinator = EdgesGrpc.newStub(channel).withInterceptors(Tokens.presenting(token));
    InetSocketAddress loopback = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    server = NettyServerBuilder.forAddress(loopback).addService(this).build().start();
  }

  Address address() {
    return new Address(InetAddress.getLoopbackAddress().getHostAddress(), server.getPort());
  }

  /** What has come since this was last asked. */
  List<Received> take() {
    List<Received> taken = new ArrayList<>();
    for (Received next = received.poll(); next != null; next = received.poll()) {
      taken.add(next);
    }
    return taken;
  }

  @Override
  public StreamObserver<FromEdge> join(StreamObserver<ToEdge> node) {
    AtomicInteger number = new AtomicInteger();
    List<ByteString> pieces = new ArrayList<>();
    Predicate<ToEdge> record =
        frame -> {
          if (frame.getKindCase() == ToEdge.KindCase.KIND_NOT_SET || frame.getWork().hasX()) {
            pieces.add(frame.getPiece().getEntries());
          }
          ToEdge.Builder whole = frame.toBuilder();
          if (frame.getWork().hasX()) {
            pieces.add(frame.getWork().getX().getEntries());
            whole.getWorkBuilder().getXBuilder().setEntries(ByteString.copyFrom(pieces));
          }
          if (frame.getWork().hasX() || frame.hasStop()) {
            pieces.clear();
          }
          received.add(new Received(number.get(), whole.build()));
          return !(frame.hasWork() && breakAtNextOrder.compareAndSet(number.get(), -1));
        };
    return passing(
        coordinator.join(passing(node, record)),
        frame -> {
          if (frame.hasHello()) {
            number.set(frame.getHello().getNode());
          }
          return true;
        });
  }

  /** Shards are made before there is any x. */
  @Override
  public StreamObserver<ShardRequest> fetchShard(StreamObserver<ShardPart> node) {
    return coordinator.fetchShard(passing(node, part -> true));
  }

  /** Passes messages on until {@code goesOn} refuses one, which breaks the stream. */
  private static <T> StreamObserver<T> passing(StreamObserver<T> next, Predicate<T> goesOn) {
    return new StreamObserver<>() {
      private boolean ended;

      @Override
      public void onNext(T message) {
        if (!ended && goesOn.test(message)) {
          next.onNext(message);
        } else {
          onError(Status.UNAVAILABLE.asException());
        }
      }

      @Override
      public void onError(Throwable cause) {
        if (!ended) {
          ended = true;
          next.onError(cause);
        }
      }

      @Override
      public void onCompleted() {
        if (!ended) {
          next.onCompleted();
        }
      }
    };
  }

  @Override
  public void close() {
    server.shutdownNow();
    channel.shutdownNow();
  }
}
