package dev.outpace.client.link;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.coding.BadInputException;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.IoErrors;
import dev.outpace.runtime.Role;
import dev.outpace.runtime.rpc.Channels;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.rpc.Tokens;
import io.grpc.Channel;
import io.grpc.ClientInterceptors;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.nio.file.Files;

/** One channel to the coordinator, with a token. After a failure it is closed, never reused. */
record AuthenticatedChannel(ManagedChannel socket, Channel authorised) implements AutoCloseable {
  /** The admin token stands in for a missing user token, since it has all a user's rights. */
  static AuthenticatedChannel open(Endpoint endpoint, Role role, NettyLoop loop) {
    try {
      endpoint.locate();
      Credentials credentials = endpoint.credentials();
      boolean adminOnly =
          !Files.exists(credentials.tokenFile(role))
              && Files.exists(credentials.tokenFile(Role.ADMIN));
      String token = credentials.token(adminOnly ? Role.ADMIN : role);
      ManagedChannel socket = Channels.open(endpoint, loop);
      return new AuthenticatedChannel(
          socket, ClientInterceptors.intercept(socket, Tokens.presenting(token)));
    } catch (IOException e) {
      throw new OutpaceException(Reason.UNAVAILABLE, IoErrors.describe(e));
    } catch (BadInputException e) {
      throw new OutpaceException(Reason.DENIED, String.valueOf(e.getMessage()));
    }
  }

  @Override
  public void close() {
    socket.shutdownNow();
  }
}
