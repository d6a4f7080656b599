package dev.outpace.client.link;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.coding.BadInputException;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.IoErrors;
import dev.outpace.runtime.Role;
import dev.outpace.runtime.rpc.Channels;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.rpc.Tokens;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptors;
import io.grpc.ClientStreamTracer;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import java.io.IOException;
import java.nio.file.Files;

/** One channel to a coordinator, with a token. After a failure it is closed, never reused. */
record AuthenticatedChannel(Address address, ManagedChannel socket, Channel authorised)
    implements AutoCloseable {
  /** The admin token stands in for a missing user token, since it has all a user's rights. */
  static AuthenticatedChannel open(Endpoint endpoint, Address address, Role role, NettyLoop loop) {
    try {
      Credentials credentials = endpoint.credentials();
      boolean adminOnly =
          !Files.exists(credentials.tokenFile(role))
              && Files.exists(credentials.tokenFile(Role.ADMIN));
      String token = credentials.token(adminOnly ? Role.ADMIN : role);
      ManagedChannel socket = Channels.open(endpoint.at(address), loop);
      return new AuthenticatedChannel(
          address,
          socket,
          ClientInterceptors.intercept(
              socket, Tokens.presenting(token), Tokens.presentingEmulationKey(credentials)));
    } catch (IOException e) {
      throw new OutpaceException(Reason.UNAVAILABLE, IoErrors.describe(e));
    } catch (BadInputException e) {
      throw new OutpaceException(Reason.DENIED, String.valueOf(e.getMessage()));
    }
  }

  /**
   * A call that runs {@code onBytes} on the network thread whenever bytes of its replies arrive,
   * without waiting for a whole message, and {@code onTrailers} if the coordinator itself ends it.
   */
  <Q, A> ClientCall<Q, A> newCall(
      MethodDescriptor<Q, A> method, Runnable onBytes, Runnable onTrailers) {
    ClientStreamTracer tracer =
        new ClientStreamTracer() {
          /** A heartbeat is an empty message, which has no size to report. */
          @Override
          public void inboundMessage(int index) {
            onBytes.run();
          }

          @Override
          public void inboundWireSize(long bytes) {
            onBytes.run();
          }

          @Override
          public void inboundTrailers(Metadata trailers) {
            onTrailers.run();
          }
        };
    return authorised.newCall(
        method,
        CallOptions.DEFAULT.withStreamTracerFactory(
            new ClientStreamTracer.Factory() {
              @Override
              public ClientStreamTracer newClientStreamTracer(
                  ClientStreamTracer.StreamInfo info, Metadata headers) {
                return tracer;
              }
            }));
  }

  @Override
  public void close() {
    socket.shutdownNow();
  }
}
