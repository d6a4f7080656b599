package dev.outpace.runtime.rpc;

import com.google.protobuf.MessageLite;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.loop.Peer;
import io.grpc.Status;
import io.grpc.stub.CallStreamObserver;
import java.util.function.IntConsumer;

/** A gRPC stream whose backlog is bounded; gRPC alone would buffer without limit. */
public final class StreamPeer<M extends MessageLite> implements Peer<M> {
  private static final long CONGESTED_BYTES = 32 << 20;
  private static final long MOST_BYTES = 2L * Limits.MESSAGE_BYTES;

  private final CallStreamObserver<M> stream;
  private final IntConsumer bytesSent;
  private long backlogBytes;
  private boolean closed;

  public StreamPeer(CallStreamObserver<M> stream, IntConsumer bytesSent) {
    this.stream = stream;
    this.bytesSent = bytesSent;
  }

  @Override
  public void send(M message) {
    if (closed) {
      return;
    }
    int size = message.getSerializedSize();
    backlogBytes = stream.isReady() ? size : backlogBytes + size;
    if (backlogBytes > MOST_BYTES) {
      close("The other end stopped reading.");
      return;
    }
    stream.onNext(message);
    bytesSent.accept(size);
  }

  @Override
  public boolean congested() {
    return backlogBytes > CONGESTED_BYTES && !stream.isReady();
  }

  @Override
  public void close(String reason) {
    if (!closed) {
      closed = true;
      stream.onError(Status.UNAVAILABLE.withDescription(reason).asException());
    }
  }

  /** Notes that the other end has closed the stream. */
  public void ended() {
    closed = true;
  }
}
