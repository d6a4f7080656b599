package dev.outpace.coordinator.transit;

import com.google.protobuf.MessageLite;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.Status;

/**
 * A call that keeps its account up to date. A refusal ends it from the network thread, whatever its
 * handler is doing, so it takes a lock and ignores what the handler sends afterwards.
 */
final class MeteredCall<Q, A> extends SimpleForwardingServerCall<Q, A> {
  private final CallAccount account;
  private boolean closed;

  MeteredCall(ServerCall<Q, A> call, CallAccount account) {
    super(call);
    this.account = account;
  }

  Listener<Q> start(ServerCallHandler<Q, A> handler, Metadata headers) {
    Listener<Q> listener = handler.startCall(this, headers);
    account.handle(status -> close(status, new Metadata()));
    return new SimpleForwardingServerCallListener<>(listener) {
      @Override
      public void onMessage(Q message) {
        account.parsed();
        super.onMessage(message);
      }

      @Override
      public void onReady() {
        settleIfSent();
        super.onReady();
      }

      @Override
      public void onComplete() {
        account.close();
        super.onComplete();
      }

      @Override
      public void onCancel() {
        account.close();
        super.onCancel();
      }
    };
  }

  @Override
  public synchronized void sendHeaders(Metadata headers) {
    if (!closed) {
      super.sendHeaders(headers);
    }
  }

  @Override
  public synchronized void sendMessage(A message) {
    if (!closed && account.admitReply(((MessageLite) message).getSerializedSize())) {
      super.sendMessage(message);
      settleIfSent();
    }
  }

  /** gRPC holds a call's only reply back until the call closes, and so may seem ready too early. */
  private synchronized void settleIfSent() {
    if (!getMethodDescriptor().getType().serverSendsOneMessage() && isReady()) {
      account.repliesSent();
    }
  }

  @Override
  public synchronized void close(Status status, Metadata trailers) {
    if (!closed) {
      closed = true;
      super.close(status, trailers);
    }
  }
}
