package dev.outpace.runtime.rpc;

import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.function.Consumer;

/** Hands a stream's messages, and then its end, to the owner thread. */
public final class LoopObserver<M> implements StreamObserver<M> {
  private final NettyLoop loop;
  private final Consumer<M> onMessage;
  private final Consumer<Status> onEnd;

  public LoopObserver(NettyLoop loop, Consumer<M> onMessage, Consumer<Status> onEnd) {
    this.loop = loop;
    this.onMessage = onMessage;
    this.onEnd = onEnd;
  }

  @Override
  public void onNext(M message) {
    loop.run(() -> onMessage.accept(message));
  }

  @Override
  public void onError(Throwable error) {
    end(Status.fromThrowable(error));
  }

  @Override
  public void onCompleted() {
    end(Status.UNAVAILABLE.withDescription("The other end closed the stream."));
  }

  /** gRPC may report the end from inside a send; the owner hears of it only afterwards. */
  private void end(Status status) {
    loop.run(() -> loop.after(0, () -> onEnd.accept(status)));
  }
}
