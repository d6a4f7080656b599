package dev.outpace.coordinator.transit;

import io.grpc.netty.shaded.io.netty.buffer.ByteBuf;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandlerContext;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2Connection;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2Exception;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2FrameListener;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2FrameListenerDecorator;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2Headers;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2Stream;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Shows one connection's HTTP/2 frames to their calls' accounts before gRPC buffers them. */
final class MeteredFrames extends Http2FrameListenerDecorator {
  /** Smaller frames are whole queries as a rule, and are parsed at once. */
  private static final int COPY_FROM_BYTES = 4096;

  private final Http2Connection connection;
  private final Http2Connection.PropertyKey accountKey;
  private final Supplier<@Nullable CallAccount> takeOpened;

  /**
   * Stands before gRPC's own listener.
   *
   * @param takeOpened the account that gRPC has had made while it read the latest headers, if any
   */
  MeteredFrames(
      Http2FrameListener grpc,
      Http2Connection connection,
      Supplier<@Nullable CallAccount> takeOpened) {
    super(grpc);
    this.connection = connection;
    this.accountKey = connection.newKey();
    this.takeOpened = takeOpened;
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
    try {
      super.onHeadersRead(context, id, headers, dependency, weight, exclusive, padding, last);
    } finally {
      CallAccount account = takeOpened.get();
      Http2Stream stream = connection.stream(id);
      if (account != null && stream != null) {
        stream.setProperty(accountKey, account);
      }
    }
  }

  /** Returns how many bytes are done with, which the sender may then replace. */
  @Override
  public int onDataRead(
      ChannelHandlerContext context, int id, ByteBuf data, int padding, boolean last)
      throws Http2Exception {
    Http2Stream stream = connection.stream(id);
    CallAccount account = stream == null ? null : stream.getProperty(accountKey);
    if (account != null && !account.admit(data)) {
      return data.readableBytes() + padding;
    }
    if (account == null || data.readableBytes() < COPY_FROM_BYTES) {
      return super.onDataRead(context, id, data, padding, last);
    }
    // A frame is a slice that keeps a larger buffer alive; under TLS, one of twice its size. The
    // copy makes a message take what was counted for it.
    ByteBuf copy = context.alloc().buffer(data.readableBytes()).writeBytes(data);
    try {
      return super.onDataRead(context, id, copy, padding, last);
    } finally {
      copy.release();
    }
  }
}
