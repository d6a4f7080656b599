package dev.outpace.runtime.rpc.shortcut;

import io.grpc.netty.shaded.io.netty.channel.ChannelHandlerContext;
import io.grpc.netty.shaded.io.netty.channel.WriteBufferWaterMark;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2ConnectionHandler;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2Exception;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2FrameListenerDecorator;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2Settings;

/**
 * Has a connection carry bulk data in large HTTP/2 frames (RFC 9113, section 4.2). gRPC's have 16
 * KiB and no setting, so a shard would take thousands, each through code that a new node has not
 * compiled yet.
 */
public final class LargeFrames extends Http2FrameListenerDecorator {
  public static final int BYTES = 256 << 10;

  private final Http2ConnectionHandler http2;
  private boolean toAsk;

  /** The end that {@code asks} is the one that receives them. */
  LargeFrames(Http2ConnectionHandler http2, boolean asks) {
    super(http2.decoder().frameListener());
    this.http2 = http2;
    this.toAsk = asks;
  }

  @Override
  public void onSettingsRead(ChannelHandlerContext context, Http2Settings settings)
      throws Http2Exception {
    super.onSettingsRead(context, settings);
    if (toAsk) {
      toAsk = false;
      Http2Settings larger = new Http2Settings().maxFrameSize(BYTES);
      var unused = http2.encoder().writeSettings(context, larger, context.newPromise());
    }
    // Netty also ends a frame at this mark. Other gRPC libraries allow still larger frames on every
    // connection, and there a small reply must not wait behind one.
    if (Integer.valueOf(BYTES).equals(settings.maxFrameSize())) {
      context.channel().config().setWriteBufferWaterMark(new WriteBufferWaterMark(BYTES, BYTES));
    }
  }
}
