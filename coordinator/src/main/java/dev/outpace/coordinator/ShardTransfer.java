package dev.outpace.coordinator;

import dev.outpace.runtime.link.FlowControl;
import dev.outpace.runtime.loop.Peer;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.v1.ShardPart;
import dev.outpace.v1.ShardRequest;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Sends one shard, off the loop's thread. Each acknowledgement sends what the window then allows,
 * so a slow or frozen node holds no thread, and the link keeps room for the node's other stream.
 */
final class ShardTransfer implements StreamObserver<ShardRequest> {
  private static final long TICK_NANOS = 2_000_000_000;

  /** A node that has said nothing for so many ticks is hung up on. It can resume. */
  private static final int SILENT_TICKS = 12;

  interface Opener {
    ShardRecords open(ShardRequest request) throws IOException;
  }

  private final NettyLoop loop;
  private final Opener opener;
  private final FlowControl flow = new FlowControl(Peer.PIECE_BYTES);
  private @Nullable ShardRecords records;

  // The loop's timer shares these with the thread that encodes, under this object's lock.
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
    loop.run(() -> loop.after(TICK_NANOS, transfer::tick));
    return transfer;
  }

  @Override
  public void onNext(ShardRequest request) {
    if (setEncoding(true)) {
      Calls.attempt(new Failure(), () -> pump(request));
      var unused = setEncoding(false);
    }
  }

  private void pump(ShardRequest request) throws IOException {
    flow.arrived(request.getFlow(), loop.nanos());
    if (records == null) {
      records = opener.open(request);
    }
    while (records.hasNext() && (flow.open() || flow.stuck())) {
      ShardPart.Builder part = records.next(flow.pieceBytes());
      send(part.setFlow(flow.stamp(part.getPiece().size(), loop.nanos())).build());
    }
    if (!records.hasNext()) {
      // The timer's last tick would otherwise keep W in memory.
      records = null;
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

  private synchronized void end() {
    over = true;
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
