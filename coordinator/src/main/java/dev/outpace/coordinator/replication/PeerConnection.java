package dev.outpace.coordinator.replication;

import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.Role;
import dev.outpace.runtime.rpc.Channels;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.rpc.Tokens;
import io.grpc.Channel;
import io.grpc.ClientInterceptors;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One TCP connection to another coordinator, whose calls carry the admin token. */
record PeerConnection(ManagedChannel socket, Channel calls) implements AutoCloseable {
  static PeerConnection open(Endpoint peer, NettyLoop loop) throws IOException {
    String token = peer.credentials().token(Role.ADMIN);
    ManagedChannel socket = Channels.open(peer, loop);
    return new PeerConnection(
        socket, ClientInterceptors.intercept(socket, Tokens.presenting(token)));
  }

  /** Why a call ended, as a clause. */
  static String describe(Status status) {
    Throwable cause = status.getCause();
    return switch (status.getCode()) {
      case UNAUTHENTICATED -> "its tokens differ; give all the same credentials";
      default -> clause(cause == null ? status.getDescription() : cause.getMessage());
    };
  }

  /** A sentence without its full stop, to stand within another. */
  static String clause(@Nullable String sentence) {
    return String.valueOf(sentence).replaceFirst("\\.$", "");
  }

  @Override
  public void close() {
    socket.shutdownNow();
  }
}
