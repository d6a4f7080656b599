package dev.outpace.runtime.rpc;

import dev.outpace.coding.BadInputException;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.Limits;
import io.grpc.ChannelCredentials;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.TlsChannelCredentials;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import java.io.IOException;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.UnaryOperator;

/**
 * Opens channels to the coordinator. After a failure callers open a new one, because gRPC's own
 * back-off grows to two minutes and the coordinator may have moved.
 */
public final class Channels {
  /** A fixed window also turns off the pings with which gRPC would tune it. */
  public static final int WINDOW_BYTES = 4 << 20;

  private Channels() {}

  public static ManagedChannel open(Endpoint endpoint, NettyLoop loop) throws IOException {
    return builder(endpoint, loop, UnaryOperator.identity()).build();
  }

  /** For a role that adds to the channel. {@code wrap} gets the credentials that it would have. */
  public static NettyChannelBuilder builder(
      Endpoint endpoint, NettyLoop loop, UnaryOperator<ChannelCredentials> wrap)
      throws IOException {
    Address address = endpoint.locate();
    ChannelCredentials security = security(endpoint, address);
    NettyChannelBuilder builder =
        NettyChannelBuilder.forAddress(address.host(), address.port(), wrap.apply(security));
    // The certificate is pinned, so any address may serve it. But an ingress routes by its name.
    if (security instanceof TlsChannelCredentials
        && !endpoint.credentials().names(address.host())) {
      builder.overrideAuthority(Credentials.TLS_NAME);
    }
    return loop.carry(builder)
        .proxyDetector(target -> null)
        .disableServiceConfigLookUp()
        .disableRetry()
        .flowControlWindow(WINDOW_BYTES)
        .maxInboundMessageSize(Limits.MESSAGE_BYTES);
  }

  private static ChannelCredentials security(Endpoint endpoint, Address address)
      throws IOException {
    if (endpoint.insecure()) {
      return InsecureChannelCredentials.create();
    }
    Path certificate = endpoint.credentials().certificate();
    if (Files.exists(certificate)) {
      try {
        return TlsChannelCredentials.newBuilder().trustManager(certificate.toFile()).build();
      } catch (IllegalArgumentException e) {
        throw new IOException(certificate + " is not a certificate; copy the cluster's again.", e);
      }
    }
    try {
      if (address.isLoopback()) {
        return InsecureChannelCredentials.create();
      }
    } catch (UnknownHostException e) {
      throw new IOException(endpoint.absent(), e);
    }
    throw new BadInputException(
        "%s is beyond loopback and there is no certificate at %s; copy it from the cluster's credentials folder, or pass --insecure."
            .formatted(address, certificate));
  }
}
