package dev.outpace.runtime.rpc.shortcut;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.MessageLite;
import io.grpc.netty.shaded.io.netty.buffer.ByteBuf;
import io.grpc.netty.shaded.io.netty.channel.Channel;
import io.grpc.netty.shaded.io.netty.channel.ChannelFutureListener;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandlerContext;
import io.grpc.netty.shaded.io.netty.channel.ChannelOutboundBuffer;
import io.grpc.netty.shaded.io.netty.channel.unix.FileDescriptor;
import io.grpc.netty.shaded.io.netty.channel.unix.UnixChannel;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2CodecUtil;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2ConnectionEncoder;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2Exception;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2FrameSizePolicy;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2RemoteFlowController;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2Stream;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Writes a message as one HTTP/2 DATA frame (RFC 9113, section 6.1), if it fits one, nothing waits
 * ahead of it, and the peer's flow-control windows have room. For the network thread.
 */
final class FrameSender {
  private static final int HEADER_BYTES = Http2CodecUtil.FRAME_HEADER_LENGTH;

  /** Shared by a thread's streams, so that it stays in the processor's cache. */
  private static final ThreadLocal<ByteBuffer> FRAME =
      ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(HEADER_BYTES + LargeFrames.BYTES));

  private final ChannelHandlerContext context;
  private final Channel channel;
  private final Http2RemoteFlowController windows;
  private final Http2Stream stream;
  private final Http2Stream wholeConnection;
  private final Http2FrameSizePolicy sizes;
  private final ByteBuffer frame = FRAME.get();

  /** Null if the bytes must pass through TLS, or Netty does not show its socket. */
  private final @Nullable FileDescriptor socket;

  private int queuedInGrpc;

  FrameSender(ChannelHandlerContext context, Http2ConnectionEncoder encoder, Http2Stream stream) {
    this.context = context;
    this.stream = stream;
    channel = context.channel();
    windows = encoder.flowController();
    sizes = encoder.configuration().frameSizePolicy();
    wholeConnection = encoder.connection().connectionStream();
    socket =
        channel instanceof UnixChannel unix && context.pipeline().get(SslHandler.class) == null
            ? unix.fd()
            : null;
    sentByGrpc();
  }

  /**
   * Holds later messages back until gRPC has passed its own to Netty. It does that in a task of
   * this thread, which it may schedule only at the end of the current one.
   */
  void sentByGrpc() {
    queuedInGrpc++;
    try {
      context.executor().execute(() -> context.executor().execute(() -> queuedInGrpc--));
    } catch (RejectedExecutionException closing) {
      // Nothing more will be sent.
    }
  }

  /** False if the message is gRPC's to send. */
  boolean send(MessageLite message) {
    int length = message.getSerializedSize();
    int payload = MessageScanner.PREFIX_BYTES + length;
    if (payload > Math.min(sizes.maxFrameSize(), LargeFrames.BYTES)
        || !idle()
        || !takeWindow(payload)) {
      return false;
    }

    // The frame's length, its type and flags, both 0, and its stream. Then gRPC's prefix.
    frame
        .clear()
        .putInt(payload << 8)
        .put((byte) 0)
        .putInt(stream.id())
        .put((byte) 0)
        .putInt(length);
    try {
      CodedOutputStream body = CodedOutputStream.newInstance(frame);
      message.writeTo(body);
      body.flush();
    } catch (IOException e) {
      throw new IllegalStateException("a message is longer than it says", e);
    }
    write(HEADER_BYTES + payload);
    return true;
  }

  private boolean idle() {
    return queuedInGrpc == 0
        && stream.isHeadersSent()
        && stream.state().localSideOpen()
        && channel.isWritable()
        && !windows.hasFlowControlled(stream);
  }

  /**
   * Takes exactly what is sent out of Netty's count of the windows. A peer gives back only what it
   * has received, so anything more would be lost to the connection for good.
   */
  private boolean takeWindow(int bytes) {
    if (Math.min(windows.windowSize(stream), windows.windowSize(wholeConnection)) < bytes) {
      return false;
    }
    try {
      windows.incrementWindowSize(stream, -bytes);
      windows.incrementWindowSize(wholeConnection, -bytes);
    } catch (Http2Exception e) {
      throw new IllegalStateException("a window overflowed as it shrank", e);
    }

    return true;
  }

  /** Netty gets whatever the socket does not take at once. */
  private void write(int bytes) {
    int written = 0;
    ChannelOutboundBuffer waiting = channel.unsafe().outboundBuffer();
    if (socket != null && waiting != null && waiting.totalPendingWriteBytes() == 0) {
      try {
        written = socket.write(frame, 0, bytes);
      } catch (IOException e) {
        // Netty meets the same error below, and ends the call with it.
      }
    }
    if (written < bytes) {
      ByteBuf rest = context.alloc().ioBuffer(bytes - written);
      var unused =
          context
              .writeAndFlush(rest.writeBytes(frame.slice(written, bytes - written)))
              .addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
    }
  }
}
