package dev.outpace.coordinator.transit;

import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerCredentials;
import io.grpc.ServerInterceptor;
import io.grpc.ServerStreamTracer;
import io.grpc.netty.shaded.io.grpc.netty.GrpcHttp2ConnectionHandler;
import io.grpc.netty.shaded.io.grpc.netty.InternalNettyServerCredentials;
import io.grpc.netty.shaded.io.grpc.netty.InternalProtocolNegotiator.ProtocolNegotiator;
import io.grpc.netty.shaded.io.grpc.netty.InternalProtocolNegotiator.ServerFactory;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandler;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2ConnectionDecoder;
import io.grpc.netty.shaded.io.netty.util.AsciiString;
import io.grpc.netty.shaded.io.netty.util.internal.PlatformDependent;
import java.net.SocketAddress;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Builds a server whose calls share one budget of bytes in transit. A call whose next message does
 * not fit is ended with {@code RESOURCE_EXHAUSTED}, before that message is buffered.
 *
 * <p>gRPC's stable API tells a message's length only once all of it is there. So this reaches the
 * HTTP/2 frames through the hook that gRPC keeps for its own security modules; {@code
 * TransitMeterTest} fails if an upgrade changes that.
 */
public final class TransitMeter {
  /** gRPC asks for a call's tracer while it reads the call's headers, on the same thread. */
  private static final ThreadLocal<@Nullable CallAccount> OPENED = new ThreadLocal<>();

  private final TransitBudget budget;
  private final Function<String, OptionalLong> largestMessage;

  /**
   * Makes a meter.
   *
   * @param largestMessage for a method's full name, the longest message that it may be sent; empty
   *     to leave its calls alone
   */
  public TransitMeter(long budgetBytes, Function<String, OptionalLong> largestMessage) {
    this.budget = new TransitBudget(budgetBytes);
    this.largestMessage = largestMessage;
  }

  /** Five eighths of the JVM's direct memory; the rest is for the nodes' traffic and for TLS. */
  public static long usualBudget() {
    return PlatformDependent.maxDirectMemory() / 8 * 5;
  }

  /** The bytes that have arrived so far on the call whose handler asks. Any thread may read it. */
  public static LongSupplier bytesReceived() {
    return CallAccount.CURRENT.get()::received;
  }

  /** What ends the current call with {@code RESOURCE_EXHAUSTED} and a reason, from any thread. */
  public static Consumer<String> refusalOfCall() {
    return CallAccount.CURRENT.get()::refuse;
  }

  public NettyServerBuilder server(SocketAddress address, ServerCredentials security) {
    ServerFactory secure = InternalNettyServerCredentials.toNegotiator(security);
    ServerFactory metered = pool -> new Negotiator(secure.newNegotiator(pool));
    return NettyServerBuilder.forAddress(address, InternalNettyServerCredentials.create(metered))
        .addStreamTracerFactory(new Accounts())
        .intercept(new Interceptor());
  }

  private static @Nullable CallAccount takeOpened() {
    CallAccount account = OPENED.get();
    OPENED.remove();
    return account;
  }

  private static final class Negotiator implements ProtocolNegotiator {
    private final ProtocolNegotiator secure;

    Negotiator(ProtocolNegotiator secure) {
      this.secure = secure;
    }

    @Override
    public ChannelHandler newHandler(GrpcHttp2ConnectionHandler grpc) {
      Http2ConnectionDecoder decoder = grpc.decoder();
      decoder.frameListener(
          new MeteredFrames(decoder.frameListener(), grpc.connection(), TransitMeter::takeOpened));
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

  private final class Accounts extends ServerStreamTracer.Factory {
    @Override
    public ServerStreamTracer newServerStreamTracer(String method, Metadata headers) {
      OptionalLong largest = largestMessage.apply(method);
      if (largest.isEmpty()) {
        return new ServerStreamTracer() {};
      }
      CallAccount account = new CallAccount(budget, largest.getAsLong());
      OPENED.set(account);
      return account;
    }
  }

  private static final class Interceptor implements ServerInterceptor {
    @Override
    public <Q, A> ServerCall.Listener<Q> interceptCall(
        ServerCall<Q, A> call, Metadata headers, ServerCallHandler<Q, A> next) {
      CallAccount account = CallAccount.CURRENT.get();
      return account == null
          ? next.startCall(call, headers)
          : new MeteredCall<>(call, account).start(next, headers);
    }
  }
}
