package dev.outpace.coordinator.edges;

import dev.outpace.coordinator.rpc.Handlers;
import dev.outpace.runtime.link.FlowControl;
import dev.outpace.runtime.loop.Peer;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.v1.ShardPart;
import dev.outpace.v1.ShardRequest;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Sends one shard, off the loop's thread. Each acknowledgement sends what the window then allows,
 * so a slow or frozen node holds no thread, and the link keeps room for the node's other stream.
 */
final class ShardTransfer implements StreamObserver<ShardRequest> {
  private static final long TICK_NANOS = 2_000_000_000;

  /** A node that has said nothing for so many ticks is hung up on. It can resume. */
  private static final int SILENT_TICKS = 12;

  /** Each message costs both ends time, so a fast link takes a strip in one. */
  private static final int MOST_PIECE_BYTES = 1 << 20;

  interface Opener {
    ShardRecords open(ShardRequest request) throws IOException;
  }

  private final NettyLoop loop;
  private final Opener opener;

  // Under this lock, which the loop never takes.
  private final Object sending = new Object();
  private final FlowControl flow = new FlowControl(Peer.PIECE_BYTES, MOST_PIECE_BYTES);
  private @Nullable ShardRecords records;

  // The loop's timer shares these with the thread that sends, under this object's lock.
  private final ServerCallStreamObserver<ShardPart> call;
  private boolean encoding;
  private boolean over;
  private int silentTicks;

  private ShardTransfer(NettyLoop loop, ServerCallStreamObserver<ShardPart> call, Opener opener) {
    this.loop = loop;
    this.call = call;
    this.opener = opener;
  }

  static ShardTransfer start(
      NettyLoop loop, ServerCallStreamObserver<ShardPart> call, Opener opener) {
    ShardTransfer transfer = new ShardTransfer(loop, call, opener);
    call.setOnCancelHandler(transfer::end);
    call.setOnCloseHandler(transfer::end);
    loop.run(() -> loop.after(TICK_NANOS, transfer::tick));
    return transfer;
  }

  @Override
  public void onNext(ShardRequest request) {
    step(() -> take(request));
  }

  private void step(Handlers.Step step) {
    synchronized (sending) {
      if (setEncoding(true)) {
        Handlers.attempt(new Failure(), step);
        var unused = setEncoding(records != null && !records.encoded().isDone());
      }
    }
  }

  private void take(ShardRequest request) throws IOException {
    flow.arrived(request.getFlow(), loop.nanos());
    if (records == null) {
      records = opener.open(request);
      // No thread waits for the encoder, which may be busy with other models for minutes.
      var unused = records.encoded().whenComplete((rows, failure) -> step(this::pump));
    } else if (records.encoded().isDone()) {
      pump();
    }
  }

  private void pump() throws IOException {
    ShardRecords parts = Objects.requireNonNull(records);
    while (parts.hasNext() && (flow.open() || flow.stuck())) {
      ShardPart.Builder part = parts.next(flow.pieceBytes());
      send(part.setFlow(flow.stamp(part.getPiece().size(), loop.nanos())).build());
    }
    if (!parts.hasNext()) {
      close(Status.OK);
    }
  }

  /** Tells a node that waits for a long encoding from one that has gone. */
  private synchronized void tick() {
    if (encoding) {
      send(ShardPart.getDefaultInstance());
    } else if (++silentTicks > SILENT_TICKS) {
      close(Status.UNAVAILABLE.withDescription("The node stopped reading its shard."));
    }
    if (!over) {
      loop.after(TICK_NANOS, this::tick);
    }
  }

  /** Says whether the call is still open. */
  private synchronized boolean setEncoding(boolean now) {
    encoding = now;
    silentTicks = 0;
    return !over;
  }

  private synchronized void send(ShardPart part) {
    if (!over) {
      call.onNext(part);
    }
  }

  private synchronized void close(Status status) {
    if (over) {
      return;
    }
    over = true;
    if (status.isOk()) {
      call.onCompleted();
    } else {
      call.onError(status.asException());
    }
  }

  private void end() {
    synchronized (this) {
      over = true;
    }
    synchronized (sending) {
      if (records != null) {
        records.close();
        records = null;
      }
    }
  }

  @Override
  public void onError(Throwable cancelled) {
    end();
  }

  @Override
  public void onCompleted() {
    close(Status.INVALID_ARGUMENT.withDescription("The node hung up before it had its shard."));
  }

  /** Ends the call with the error of a step that failed. */
  private final class Failure implements StreamObserver<Void> {
    @Override
    public void onNext(Void nothing) {}

    @Override
    public void onError(Throwable error) {
      close(Status.fromThrowable(error));
    }

    @Override
    public void onCompleted() {}
  }
}
