package dev.outpace.coordinator;

import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;

/**
 * The reply to a call that may take long: any number of empty messages, then the result. Safe for
 * many threads. The call must have a handler for its cancellation, or a late message throws.
 */
final class LongReply<A> implements StreamObserver<A> {
  private final ServerCallStreamObserver<A> call;
  private final A empty;
  private boolean decided;

  LongReply(ServerCallStreamObserver<A> call, A empty) {
    this.call = call;
    this.empty = empty;
  }

  synchronized void stillWorking() {
    if (!decided && call.isReady()) {
      call.onNext(empty);
    }
  }

  @Override
  public synchronized void onNext(A result) {
    decided = true;
    call.onNext(result);
  }

  @Override
  public synchronized void onError(Throwable error) {
    decided = true;
    call.onError(error);
  }

  @Override
  public synchronized void onCompleted() {
    call.onCompleted();
  }
}
