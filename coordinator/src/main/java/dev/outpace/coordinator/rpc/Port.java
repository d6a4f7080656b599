package dev.outpace.coordinator.rpc;

import dev.outpace.coordinator.CoordinatorConfig;
import dev.outpace.coordinator.transit.TransitMeter;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.rpc.Channels;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.rpc.shortcut.Shortcuts;
import dev.outpace.v1.EdgesGrpc;
import dev.outpace.v1.InferenceGrpc;
import dev.outpace.v1.ReplicasGrpc;
import dev.outpace.v1.UsersGrpc;
import io.grpc.BindableService;
import io.grpc.InsecureServerCredentials;
import io.grpc.Metadata;
import io.grpc.Server;
import io.grpc.ServerCall;
import io.grpc.ServerCallExecutorSupplier;
import io.grpc.ServerCredentials;
import io.grpc.TlsServerCredentials;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** How a coordinator listens: with its tokens, its TLS and its limits on messages. */
public record Port(CoordinatorConfig config, NettyLoop loop, Executor pool) {
  /** Only clears away dead connections; heartbeats are what notice a frozen node in time. */
  private static final long KEEPALIVE_SECONDS = 60;

  /** The request streams of {@code services} take shortcuts, and those of {@code plain} do not. */
  public Server open(Address address, List<BindableService> services, List<BindableService> plain)
      throws IOException {
    TransitMeter meter = new TransitMeter(TransitMeter.usualBudget(), MessageLimits::of);
    InetSocketAddress socket = new InetSocketAddress(address.host(), address.port());
    NettyServerBuilder builder =
        loop.carry(meter.server(socket, Shortcuts.tapping(security())))
            .callExecutor(new StreamsOnLoop(pool))
            .intercept(new AuthInterceptor(config.credentials()))
            .flowControlWindow(Channels.WINDOW_BYTES)
            .maxInboundMessageSize(Limits.MESSAGE_BYTES)
            .keepAliveTime(KEEPALIVE_SECONDS, TimeUnit.SECONDS)
            .keepAliveTimeout(KEEPALIVE_SECONDS, TimeUnit.SECONDS)
            .permitKeepAliveTime(1, TimeUnit.SECONDS)
            .permitKeepAliveWithoutCalls(true);
    services.forEach(service -> builder.addService(Shortcuts.serving(service)));
    plain.forEach(builder::addService);
    try {
      return builder.build().start();
    } catch (IOException e) {
      String cause =
          e.getCause() == null ? e.toString() : String.valueOf(e.getCause().getMessage());
      throw new IOException(
          "Cannot listen on %s (%s); free the port, or choose another with --listen."
              .formatted(address, cause),
          e);
    }
  }

  private ServerCredentials security() throws IOException {
    Credentials credentials = config.credentials();
    return config.tls()
        ? TlsServerCredentials.create(
            credentials.certificate().toFile(), credentials.privateKey().toFile())
        : InsecureServerCredentials.create();
  }

  /** The request streams stay on the loop's thread; every other call may block. */
  private record StreamsOnLoop(Executor pool) implements ServerCallExecutorSupplier {
    private static final Set<String> STREAMS =
        Set.of(
            EdgesGrpc.getJoinMethod().getFullMethodName(),
            ReplicasGrpc.getWatchMethod().getFullMethodName(),
            UsersGrpc.getConnectMethod().getFullMethodName(),
            InferenceGrpc.getMultiplyMethod().getFullMethodName());

    @Override
    public <Q, A> @Nullable Executor getExecutor(ServerCall<Q, A> call, Metadata headers) {
      return STREAMS.contains(call.getMethodDescriptor().getFullMethodName()) ? null : pool;
    }
  }
}
