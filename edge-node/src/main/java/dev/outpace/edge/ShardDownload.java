package dev.outpace.edge;

import dev.outpace.runtime.link.FlowControl;
import dev.outpace.runtime.loop.Peer;
import dev.outpace.v1.EdgesGrpc;
import dev.outpace.v1.ShardPart;
import dev.outpace.v1.ShardRequest;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;

/** One call that brings the rest of a shard. It blocks, so it is not for the loop's thread. */
final class ShardDownload implements StreamObserver<ShardPart> {
  /** The coordinator speaks every two seconds, even while it encodes. */
  static final Duration PATIENCE = Duration.ofSeconds(10);

  /** Silence is counted in short waits, so that a node that was itself frozen blames nobody. */
  private static final int WAITS = 40;

  private static final ShardPart END = ShardPart.newBuilder().setRows(-1).build();

  /** Bounded by the coordinator's window, as a part is acknowledged only once it has been taken. */
  private final BlockingQueue<ShardPart> parts = new LinkedBlockingQueue<>();

  private final FlowControl flow = new FlowControl(Peer.PIECE_BYTES);
  private final Duration patience;
  private final BooleanSupplier wanted;
  private final IntConsumer progress;
  private volatile Status end = Status.UNAVAILABLE.withDescription("The transfer ended early.");

  ShardDownload(Duration patience, BooleanSupplier wanted, IntConsumer progress) {
    this.patience = patience;
    this.wanted = wanted;
    this.progress = progress;
  }

  /**
   * Returns once the shard is complete. The caller ends the call by closing its connection.
   *
   * @throws StatusRuntimeException if the call fails or falls silent, or the shard is not wanted
   */
  void fill(IncomingShard shard, EdgesGrpc.EdgesStub stub) throws IOException {
    StreamObserver<ShardRequest> requests = stub.fetchShard(this);
    requests.onNext(shard.request().setFlow(flow.stamp(0, System.nanoTime())).build());
    while (!shard.complete()) {
      ShardPart part = next();
      flow.arrived(part.getFlow(), System.nanoTime());
      if (flow.replyOwed()) {
        requests.onNext(
            ShardRequest.newBuilder().setFlow(flow.stamp(0, System.nanoTime())).build());
      }
      progress.accept(1 + part.getPiece().size());
      shard.add(part);
    }
  }

  private ShardPart next() {
    try {
      for (int waits = 0; waits < WAITS; waits++) {
        if (!wanted.getAsBoolean()) {
          throw Status.CANCELLED
              .withDescription("It is no longer wanted from this coordinator.")
              .asRuntimeException();
        }
        ShardPart part = parts.poll(patience.toNanos() / WAITS, TimeUnit.NANOSECONDS);
        if (END.equals(part)) {
          throw end.asRuntimeException();
        } else if (part != null) {
          return part;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Status.CANCELLED.withDescription("The node is stopping.").asRuntimeException();
    }
    throw Status.UNAVAILABLE.withDescription("The transfer has gone silent.").asRuntimeException();
  }

  @Override
  public void onNext(ShardPart part) {
    parts.add(part);
  }

  @Override
  public void onError(Throwable error) {
    end = Status.fromThrowable(error);
    parts.add(END);
  }

  @Override
  public void onCompleted() {
    parts.add(END);
  }
}
