package dev.outpace.coordinator.inference;

import dev.outpace.coding.BadInputException;
import dev.outpace.coordinator.rpc.CallMemory;
import dev.outpace.coordinator.rpc.Handlers;
import dev.outpace.coordinator.rpc.Heartbeat;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.metrics.Traffic;
import dev.outpace.runtime.request.ProductRequest;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.rpc.StreamPeer;
import dev.outpace.v1.MultiplyReply;
import dev.outpace.v1.MultiplyRequest;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * One call of {@code Multiply}, on the loop. A client that leaves its replies unread is not read
 * either.
 */
final class MultiplyStream implements StreamObserver<MultiplyRequest> {
  /** Within gRPC's usual limit on a reply. */
  private static final int LARGEST_PIECE_BYTES = 1 << 20;

  private static final int SMALLEST_PIECE_BYTES = 16 << 10;

  private final Backend server;
  private final ServerCallStreamObserver<MultiplyReply> call;
  private final StreamPeer<MultiplyReply> peer;
  private final Traffic traffic;
  private final BooleanSupplier draining;
  private final CallMemory memory;
  private final Map<Replies, ProductRequest> inFlight = new HashMap<>();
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
    turnedAway = draining.getAsBoolean() || server.core().outage().isPresent();
    if (!turnedAway) {
      start(request);
    }
    readOn();
  }

  private void start(MultiplyRequest request) {
    Replies replies = new Replies(request.getId(), request.getPieceBytes());
    long nanos = request.getTimeoutNanos();
    NumberRows x;
    try {
      if (nanos < 0) {
        throw new BadInputException("The timeout is negative; give 0 for the default, or more.");
      }
      x = NumberRows.of(request.getX(), "x");
    } catch (BadInputException e) {
      replies.failed(Handlers.statusOf(e));
      return;
    }
    ProductRequest product =
        new MultiplyCall(x, request.getVectorsBefore(), memory, replies)
            .request(
                server,
                request.getModel(),
                nanos == 0 ? MultiplyCall.DEFAULT_TIMEOUT_NANOS : nanos);
    inFlight.put(replies, product);
    product.start();
  }

  /** The replies to one request. */
  private final class Replies implements MultiplyCall.Listener {
    private final long id;
    private final int pieceBytes;

    Replies(long id, int askedBytes) {
      this.id = id;
      pieceBytes =
          askedBytes == 0
              ? LARGEST_PIECE_BYTES
              : Math.max(SMALLEST_PIECE_BYTES, Math.min(LARGEST_PIECE_BYTES, askedBytes));
    }

    @Override
    public void answered(long version, NumberRows y, Optional<String> notice) {
      int size = y.values().size();
      for (int from = 0; from < size; from += pieceBytes) {
        int to = Math.min(size, from + pieceBytes);
        MultiplyReply.Builder reply =
            MultiplyReply.newBuilder()
                .setId(id)
                .setY(y.piece(from, to))
                .setMore(to < size)
                .setVersion(version);
        if (to == size) {
          notice.ifPresent(reply::addNotices);
        }
        peer.send(reply.build());
      }
      settled();
    }

    @Override
    public void failed(Status status) {
      MultiplyReply.Error.Builder error =
          MultiplyReply.Error.newBuilder()
              .setCode(status.getCode().value())
              .setMessage(String.valueOf(status.getDescription()));
      peer.send(MultiplyReply.newBuilder().setId(id).setError(error).build());
      settled();
    }

    private void settled() {
      inFlight.remove(this);
      readOn();
    }
  }

  /** Asks for the next request if there is room, or ends the stream after the last answer. */
  private void readOn() {
    if (ended) {
      return;
    }
    if (turnedAway) {
      if (inFlight.isEmpty()) {
        peer.close(
            server
                .core()
                .outage()
                .orElse("The coordinator is stopping; try again when it is back."));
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
    inFlight.values().forEach(ProductRequest::cancel);
    inFlight.clear();
  }
}
