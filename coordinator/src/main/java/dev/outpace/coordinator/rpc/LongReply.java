package dev.outpace.coordinator.rpc;

import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;

/**
 * The reply to a call that may take long: any number of empty messages, then the result. Safe for
 * many threads. The call must have a handler for its cancellation, or a late message throws.
 */
public final class LongReply<A> implements StreamObserver<A> {
  private final ServerCallStreamObserver<A> call;
  private final A empty;
  private boolean decided;
  private boolean failed;

  public LongReply(ServerCallStreamObserver<A> call, A empty) {
    this.call = call;
    this.empty = empty;
  }

  public synchronized void stillWorking() {
    stillWorking(empty);
  }

  /** With a message that tells how far the work has come, in place of an empty one. */
  public synchronized void stillWorking(A interim) {
    if (!decided && call.isReady()) {
      call.onNext(interim);
    }
  }

  /** Whether the result or an error has been sent. */
  public synchronized boolean decided() {
    return decided;
  }

  @Override
  public synchronized void onNext(A result) {
    decided = true;
    call.onNext(result);
  }

  /** The first error is the one that counts. */
  @Override
  public synchronized void onError(Throwable error) {
    if (!failed) {
      decided = true;
      failed = true;
      call.onError(error);
    }
  }

  @Override
  public synchronized void onCompleted() {
    call.onCompleted();
  }
}
