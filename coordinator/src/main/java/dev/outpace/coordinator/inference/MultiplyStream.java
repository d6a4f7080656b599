package dev.outpace.coordinator.inference;

import dev.outpace.coordinator.rpc.CallMemory;
import dev.outpace.coordinator.rpc.Heartbeat;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.metrics.Traffic;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.rpc.StreamPeer;
import dev.outpace.v1.MultiplyReply;
import dev.outpace.v1.MultiplyRequest;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * One call of {@code Multiply}, on the loop. A client that leaves its replies unread is not read
 * either.
 */
final class MultiplyStream implements StreamObserver<MultiplyRequest>, MultiplyCall.Listener {
  /** Within gRPC's usual limit on a reply. */
  private static final int LARGEST_PIECE_BYTES = 1 << 20;

  private static final int SMALLEST_PIECE_BYTES = 16 << 10;

  private final Backend server;
  private final ServerCallStreamObserver<MultiplyReply> call;
  private final StreamPeer<MultiplyReply> peer;
  private final Traffic traffic;
  private final BooleanSupplier draining;
  private final CallMemory memory;
  private final Set<MultiplyCall> inFlight = new HashSet<>();
  private boolean reading;
  private boolean lastRequestSeen;
  private boolean turnedAway;
  private boolean ended;

  MultiplyStream(
      Backend server,
      ServerCallStreamObserver<MultiplyReply> call,
      Traffic traffic,
      BooleanSupplier draining) {
    this.server = server;
    this.call = call;
    this.traffic = traffic;
    this.draining = draining;
    peer = new StreamPeer<>(call, traffic::sent);
    memory = new CallMemory(server.core().memory());
    NettyLoop loop = server.loop();
    // gRPC may report the end from inside a send, and so in the middle of the core's own work.
    Runnable end = () -> loop.run(() -> loop.after(0, this::end));
    call.setOnCancelHandler(
        () -> {
          peer.ended();
          end.run();
        });
    call.setOnCloseHandler(end);
    call.setOnReadyHandler(this::readOn);
    call.disableAutoRequest();
    readOn();
    Heartbeat.start(
        loop,
        () -> !inFlight.isEmpty(),
        () -> {
          if (call.isReady()) {
            peer.send(MultiplyReply.getDefaultInstance());
          }
        });
  }

  @Override
  public void onNext(MultiplyRequest request) {
    server.loop().run(() -> take(request));
  }

  private void take(MultiplyRequest request) {
    reading = false;
    traffic.received(request);
    turnedAway = draining.getAsBoolean();
    if (!turnedAway) {
      MultiplyCall one = new MultiplyCall(server, request, memory, this);
      inFlight.add(one);
      one.start();
    }
    readOn();
  }

  @Override
  public void answered(MultiplyCall one, long version, NumberRows y, List<String> notices) {
    int size = y.values().size();
    int asked = one.request().getPieceBytes();
    int piece =
        asked == 0
            ? LARGEST_PIECE_BYTES
            : Math.max(SMALLEST_PIECE_BYTES, Math.min(LARGEST_PIECE_BYTES, asked));
    for (int from = 0; from < size; from += piece) {
      int to = Math.min(size, from + piece);
      peer.send(
          MultiplyReply.newBuilder()
              .setId(one.request().getId())
              .setY(y.piece(from, to))
              .setMore(to < size)
              .setVersion(version)
              .addAllNotices(to < size ? List.of() : notices)
              .build());
    }
    settled(one);
  }

  @Override
  public void failed(MultiplyCall one, Status status) {
    MultiplyReply.Error.Builder error =
        MultiplyReply.Error.newBuilder()
            .setCode(status.getCode().value())
            .setMessage(String.valueOf(status.getDescription()));
    peer.send(MultiplyReply.newBuilder().setId(one.request().getId()).setError(error).build());
    settled(one);
  }

  private void settled(MultiplyCall one) {
    inFlight.remove(one);
    readOn();
  }

  /** Asks for the next request if there is room, or ends the stream after the last answer. */
  private void readOn() {
    if (ended) {
      return;
    }
    if (turnedAway) {
      if (inFlight.isEmpty()) {
        peer.close("The coordinator is stopping; try again when it is back.");
      }
    } else if (lastRequestSeen && inFlight.isEmpty()) {
      ended = true;
      peer.ended();
      call.onCompleted();
    } else if (!reading && !peer.congested() && inFlight.size() < Limits.QUERIES_PER_CONNECTION) {
      reading = true;
      call.request(1);
    }
  }

  @Override
  public void onCompleted() {
    lastRequestSeen = true;
    readOn();
  }

  /** The handler of the cancellation has been told too. */
  @Override
  public void onError(Throwable cancelled) {}

  private void end() {
    ended = true;
    List.copyOf(inFlight).forEach(MultiplyCall::cancel);
    inFlight.clear();
  }
}
