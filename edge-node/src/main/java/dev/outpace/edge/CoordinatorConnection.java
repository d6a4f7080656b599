package dev.outpace.edge;

import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.Role;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.rpc.Tokens;
import dev.outpace.runtime.rpc.shortcut.Shortcuts;
import dev.outpace.v1.EdgesGrpc;
import io.grpc.ClientInterceptors;
import io.grpc.ManagedChannel;
import java.io.IOException;

/** One TCP connection to a coordinator, whose calls carry the nodes' token. */
record CoordinatorConnection(ManagedChannel socket, EdgesGrpc.EdgesStub stub)
    implements AutoCloseable {
  static CoordinatorConnection open(Endpoint endpoint, NettyLoop loop) throws IOException {
    String token = endpoint.credentials().token(Role.EDGE);
    return over(Shortcuts.open(endpoint, loop), token);
  }

  static CoordinatorConnection openForDownload(Endpoint endpoint, NettyLoop loop)
      throws IOException {
    String token = endpoint.credentials().token(Role.EDGE);
    return over(Shortcuts.openForDownload(endpoint, loop), token);
  }

  private static CoordinatorConnection over(ManagedChannel socket, String token) {
    return new CoordinatorConnection(
        socket, EdgesGrpc.newStub(ClientInterceptors.intercept(socket, Tokens.presenting(token))));
  }

  @Override
  public void close() {
    socket.shutdownNow();
  }
}
