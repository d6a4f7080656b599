package dev.outpace.runtime.rpc.shortcut;

import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.rpc.Channels;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.v1.EdgesGrpc;
import dev.outpace.v1.UsersGrpc;
import io.grpc.BindableService;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ChannelCredentials;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerCredentials;
import io.grpc.ServerInterceptor;
import io.grpc.ServerInterceptors;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.GrpcHttp2ConnectionHandler;
import io.grpc.netty.shaded.io.grpc.netty.InternalNettyChannelCredentials;
import io.grpc.netty.shaded.io.grpc.netty.InternalNettyServerCredentials;
import io.grpc.netty.shaded.io.grpc.netty.InternalProtocolNegotiator.ClientFactory;
import io.grpc.netty.shaded.io.grpc.netty.InternalProtocolNegotiator.ProtocolNegotiator;
import io.grpc.netty.shaded.io.grpc.netty.InternalProtocolNegotiator.ServerFactory;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandler;
import io.grpc.netty.shaded.io.netty.channel.ChannelOption;
import io.grpc.netty.shaded.io.netty.channel.FixedRecvByteBufAllocator;
import io.grpc.netty.shaded.io.netty.util.AsciiString;
import java.io.IOException;
import java.util.Set;

/**
 * Lets the messages of the two request streams pass by gRPC's queues and buffers.
 *
 * <p>A process that wakes for one message finds its code in no cache, so the time of a message goes
 * with the amount of code that it runs through, and most of that is gRPC's. Yet a message that fits
 * one HTTP/2 frame on an idle stream needs none of it. {@link FrameSender} writes such a frame
 * itself, and {@link FrameReceiver} parses one as soon as Netty has read it. gRPC still opens,
 * authenticates and ends the call, and carries every other message. The bytes on the wire are the
 * same either way, so one end need not know what the other does.
 *
 * <p>This reaches the frames through the hook that gRPC keeps for its own security modules; {@code
 * ShortcutTest} fails if an upgrade changes that. So only the coordinator and the edge nodes use
 * it, whose gRPC is ours. The client library runs beside other people's, and keeps to the public
 * API. {@code Multiply} does without too: gRPC would not see that data has left, and so would hang
 * up on the pings with which other languages' clients measure their link.
 */
public final class Shortcuts {
  private static final Set<String> METHODS =
      Set.of(
          EdgesGrpc.getJoinMethod().getFullMethodName(),
          UsersGrpc.getConnectMethod().getFullMethodName());

  private Shortcuts() {}

  /** An edge node's channel for its orders and products. */
  public static ManagedChannel open(Endpoint endpoint, NettyLoop loop) throws IOException {
    return Channels.builder(endpoint, loop, Shortcuts::tapping).intercept(interceptor()).build();
  }

  /** A channel that is to bring many megabytes, and nothing that is urgent. */
  public static ManagedChannel openForDownload(Endpoint endpoint, NettyLoop loop)
      throws IOException {
    return Channels.builder(endpoint, loop, Shortcuts::tapping)
        .withOption(
            ChannelOption.RECVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(LargeFrames.BYTES))
        .build();
  }

  /** Whether this is a request stream. Both its ends must use it on the network thread alone. */
  private static boolean covers(MethodDescriptor<?, ?> method) {
    return METHODS.contains(method.getFullMethodName());
  }

  static ChannelCredentials tapping(ChannelCredentials security) {
    ClientFactory secure = InternalNettyChannelCredentials.toNegotiator(security);
    return InternalNettyChannelCredentials.create(
        new ClientFactory() {
          @Override
          public ProtocolNegotiator newNegotiator() {
            return new Tapping(secure.newNegotiator(), /* dials= */ true);
          }

          @Override
          public int getDefaultPort() {
            return secure.getDefaultPort();
          }
        });
  }

  /** The same security, for a server whose services are wrapped by {@link #serving}. */
  public static ServerCredentials tapping(ServerCredentials security) {
    ServerFactory secure = InternalNettyServerCredentials.toNegotiator(security);
    ServerFactory tapping = pool -> new Tapping(secure.newNegotiator(pool), /* dials= */ false);
    return InternalNettyServerCredentials.create(tapping);
  }

  static ClientInterceptor interceptor() {
    return new ClientInterceptor() {
      @Override
      public <Q, A> ClientCall<Q, A> interceptCall(
          MethodDescriptor<Q, A> method, CallOptions options, Channel next) {
        ClientCall<Q, A> call = next.newCall(method, options);
        return covers(method) ? new ShortcutClientCall<>(call, method) : call;
      }
    };
  }

  /** The server's own interceptors do not see the messages that take the shortcut. */
  public static ServerServiceDefinition serving(BindableService service) {
    return ServerInterceptors.intercept(
        service,
        new ServerInterceptor() {
          @Override
          public <Q, A> ServerCall.Listener<Q> interceptCall(
              ServerCall<Q, A> call, Metadata headers, ServerCallHandler<Q, A> next) {
            return covers(call.getMethodDescriptor())
                ? new ShortcutServerCall<>(call).start(next, headers)
                : next.startCall(call, headers);
          }
        });
  }

  private record Tapping(ProtocolNegotiator secure, boolean dials) implements ProtocolNegotiator {
    @Override
    public ChannelHandler newHandler(GrpcHttp2ConnectionHandler grpc) {
      grpc.decoder().frameListener(new FrameTap(grpc, new LargeFrames(grpc, dials)));
      return secure.newHandler(grpc);
    }

    @Override
    public AsciiString scheme() {
      return secure.scheme();
    }

    @Override
    public void close() {
      secure.close();
    }
  }
}
