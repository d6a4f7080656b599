package dev.outpace.runtime.rpc.shortcut;

import com.google.protobuf.MessageLite;
import io.grpc.ClientCall;
import io.grpc.ForwardingClientCall.SimpleForwardingClientCall;
import io.grpc.ForwardingClientCallListener.SimpleForwardingClientCallListener;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import org.jspecify.annotations.Nullable;

/** A call whose messages take the shortcut when they can, once the server's headers have come. */
final class ShortcutClientCall<Q, A> extends SimpleForwardingClientCall<Q, A> {
  private final FrameReceiver<A> receiver;
  private @Nullable FrameSender sender;
  private boolean sending = true;

  ShortcutClientCall(ClientCall<Q, A> call, MethodDescriptor<Q, A> method) {
    super(call);
    receiver = new FrameReceiver<>(method.getResponseMarshaller());
  }

  @Override
  public void start(Listener<A> listener, Metadata headers) {
    receiver.deliverTo(listener::onMessage);
    super.start(
        new SimpleForwardingClientCallListener<>(listener) {
          @Override
          public void onHeaders(Metadata received) {
            sender = FrameTap.claim(receiver);
            super.onHeaders(received);
          }

          @Override
          public void onMessage(A message) {
            receiver.deliveredByGrpc();
            super.onMessage(message);
          }

          @Override
          public void onClose(Status status, Metadata trailers) {
            end();
            super.onClose(status, trailers);
          }
        },
        headers);
  }

  @Override
  public void request(int messages) {
    int more = receiver.request(messages);
    if (more > 0) {
      super.request(more);
    }
  }

  @Override
  public void sendMessage(Q message) {
    FrameSender direct = sending ? sender : null;
    if (direct == null) {
      super.sendMessage(message);
    } else if (!direct.send((MessageLite) message)) {
      super.sendMessage(message);
      direct.sentByGrpc();
    }
  }

  @Override
  public void halfClose() {
    sending = false;
    super.halfClose();
  }

  @Override
  public void cancel(@Nullable String message, @Nullable Throwable cause) {
    end();
    super.cancel(message, cause);
  }

  private void end() {
    sending = false;
    receiver.end();
  }
}
