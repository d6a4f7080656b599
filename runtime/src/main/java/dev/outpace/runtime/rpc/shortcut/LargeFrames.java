package dev.outpace.runtime.rpc.shortcut;

import io.grpc.netty.shaded.io.netty.channel.ChannelHandlerContext;
import io.grpc.netty.shaded.io.netty.channel.WriteBufferWaterMark;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2ConnectionHandler;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2Exception;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2FrameListenerDecorator;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2Settings;

/**
 * Has an edge node's connections use large HTTP/2 frames (RFC 9113, section 4.2). gRPC's have 16
 * KiB and no setting. A shard would take thousands, each through code that a new node has not
 * compiled yet, and a piece of a matrix would not fit the one frame that a shortcut takes.
 */
public final class LargeFrames extends Http2FrameListenerDecorator {
  public static final int BYTES = 256 << 10;

  private final Http2ConnectionHandler http2;
  private final boolean dials;
  private boolean wanted;
  private boolean asked;

  /** The end that {@code dials} is the node's, and asks for them at once. */
  LargeFrames(Http2ConnectionHandler http2, boolean dials) {
    super(http2.decoder().frameListener());
    this.http2 = http2;
    this.dials = dials;
  }

  @Override
  public void onSettingsRead(ChannelHandlerContext context, Http2Settings settings)
      throws Http2Exception {
    super.onSettingsRead(context, settings);
    if (dials) {
      ask(context);
    }
    // Netty also ends a frame at this mark. Other gRPC libraries allow still larger frames on every
    // connection, and there a small reply must not wait behind one.
    if (Integer.valueOf(BYTES).equals(settings.maxFrameSize())) {
      wanted = true;
      context.channel().config().setWriteBufferWaterMark(new WriteBufferWaterMark(BYTES, BYTES));
    }
  }

  /** A frame is buffered whole, so a server takes large ones only from a caller that it let in. */
  void askInReturn(ChannelHandlerContext context) {
    if (wanted) {
      ask(context);
    }
  }

  private void ask(ChannelHandlerContext context) {
    if (!asked) {
      asked = true;
      Http2Settings larger = new Http2Settings().maxFrameSize(BYTES);
      var unused = http2.encoder().writeSettings(context, larger, context.newPromise());
    }
  }
}
