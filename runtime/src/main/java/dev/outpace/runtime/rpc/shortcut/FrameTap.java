package dev.outpace.runtime.rpc.shortcut;

import io.grpc.netty.shaded.io.netty.buffer.ByteBuf;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandlerContext;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2Connection;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2ConnectionHandler;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2Exception;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2FrameListenerDecorator;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2Headers;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2Stream;
import org.jspecify.annotations.Nullable;

/**
 * Stands before gRPC's listener on one connection, and offers each frame to its call's shortcut.
 */
final class FrameTap extends Http2FrameListenerDecorator {
  /** gRPC may keep a frame for long, and a small one must not keep a whole read buffer alive. */
  private static final int COPY_BELOW_BYTES = 4096;

  /** The stream whose headers gRPC is reading. It tells the call of them on the same thread. */
  private static final ThreadLocal<@Nullable Opening> OPENING = new ThreadLocal<>();

  private record Opening(FrameTap tap, ChannelHandlerContext context, Http2Stream stream) {}

  private final Http2ConnectionHandler http2;
  private final LargeFrames largeFrames;
  private final Http2Connection.PropertyKey receiverKey;

  FrameTap(Http2ConnectionHandler http2, LargeFrames inner) {
    super(inner);
    this.http2 = http2;
    this.largeFrames = inner;
    this.receiverKey = http2.connection().newKey();
  }

  /**
   * Gives the data of the stream whose headers are being read to this receiver, and returns a
   * sender for it. Null if gRPC has moved to another thread since; then all messages take its way.
   */
  static @Nullable FrameSender claim(FrameReceiver<?> receiver) {
    Opening opening = OPENING.get();
    OPENING.remove();
    if (opening == null) {
      return null;
    }
    opening.stream().setProperty(opening.tap().receiverKey, receiver);
    opening.tap().largeFrames.askInReturn(opening.context());
    return new FrameSender(opening.context(), opening.tap().http2.encoder(), opening.stream());
  }

  @Override
  public void onHeadersRead(
      ChannelHandlerContext context,
      int id,
      Http2Headers headers,
      int dependency,
      short weight,
      boolean exclusive,
      int padding,
      boolean last)
      throws Http2Exception {
    Http2Stream stream = http2.connection().stream(id);
    OPENING.set(stream == null ? null : new Opening(this, context, stream));
    try {
      super.onHeadersRead(context, id, headers, dependency, weight, exclusive, padding, last);
    } finally {
      OPENING.remove();
    }
  }

  /** Returns how many bytes are done with, which the sender may then replace. */
  @Override
  public int onDataRead(
      ChannelHandlerContext context, int id, ByteBuf data, int padding, boolean last)
      throws Http2Exception {
    Http2Stream stream = http2.connection().stream(id);
    FrameReceiver<?> receiver = stream == null ? null : stream.getProperty(receiverKey);
    int bytes = data.readableBytes();
    if (receiver != null && receiver.take(data, last)) {
      return bytes + padding;
    }
    if (bytes >= COPY_BELOW_BYTES) {
      return super.onDataRead(context, id, data, padding, last);
    }
    ByteBuf copy = context.alloc().buffer(bytes).writeBytes(data);
    try {
      return super.onDataRead(context, id, copy, padding, last);
    } finally {
      copy.release();
    }
  }
}
