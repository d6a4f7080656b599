package dev.outpace.runtime.rpc.shortcut;

import com.google.protobuf.MessageLite;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.Status;
import org.jspecify.annotations.Nullable;

/** A call whose messages take the shortcut when they can. */
final class ShortcutServerCall<Q, A> extends SimpleForwardingServerCall<Q, A> {
  private final FrameReceiver<Q> receiver;
  private @Nullable FrameSender sender;

  ShortcutServerCall(ServerCall<Q, A> call) {
    super(call);
    receiver = new FrameReceiver<>(call.getMethodDescriptor().getRequestMarshaller());
    sender = FrameTap.claim(receiver);
  }

  Listener<Q> start(ServerCallHandler<Q, A> handler, Metadata headers) {
    Listener<Q> listener = handler.startCall(this, headers);
    receiver.deliverTo(listener::onMessage);
    return new SimpleForwardingServerCallListener<>(listener) {
      @Override
      public void onMessage(Q message) {
        receiver.deliveredByGrpc();
        super.onMessage(message);
      }

      @Override
      public void onCancel() {
        end();
        super.onCancel();
      }

      @Override
      public void onComplete() {
        end();
        super.onComplete();
      }
    };
  }

  @Override
  public void request(int messages) {
    int more = receiver.request(messages);
    if (more > 0) {
      super.request(more);
    }
  }

  @Override
  public void sendMessage(A message) {
    FrameSender direct = sender;
    if (direct == null) {
      super.sendMessage(message);
    } else if (!direct.send((MessageLite) message)) {
      super.sendMessage(message);
      direct.sentByGrpc();
    }
  }

  @Override
  public void close(Status status, Metadata trailers) {
    end();
    super.close(status, trailers);
  }

  private void end() {
    sender = null;
    receiver.end();
  }
}
