package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.client.link.Connection;
import dev.outpace.deploy.Certificates;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.Endpoint;
import io.grpc.InsecureServerCredentials;
import io.grpc.Server;
import io.grpc.ServerCredentials;
import io.grpc.TlsServerCredentials;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import org.assertj.core.api.AbstractThrowableAssert;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A handshake can fail in several ways, and only one of them is a wrong certificate. */
@Tag("slow")
class TlsErrorsIT {
  @TempDir Path dir;

  @Test
  void anotherClustersCertificate() throws IOException {
    Credentials other = credentials("other");
    failureAgainst(
            TlsServerCredentials.create(other.certificate().toFile(), other.privateKey().toFile()))
        .hasMessageContaining("does not hold the certificate");
  }

  @Test
  void aCoordinatorWithoutTls() throws IOException {
    failureAgainst(InsecureServerCredentials.create()).hasMessageContaining("does not speak TLS");
  }

  /** The kernel accepts connections for a paused process, as for one that never calls accept. */
  @Test
  void aPausedCoordinator() throws IOException {
    try (ServerSocket paused = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
      failureAt(paused.getLocalPort())
          .hasMessageContaining("paused")
          .hasMessageNotContaining("certificate");
    }
  }

  private AbstractThrowableAssert<?, ?> failureAgainst(ServerCredentials security)
      throws IOException {
    var address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    Server server = NettyServerBuilder.forAddress(address, security).build().start();
    try {
      return failureAt(server.getPort());
    } finally {
      server.shutdownNow();
    }
  }

  private AbstractThrowableAssert<?, ?> failureAt(int port) throws IOException {
    Endpoint endpoint =
        new Endpoint(dir, new Address("127.0.0.1", port), credentials("own"), false);
    try (Connection client = Connection.open(endpoint)) {
      return assertThatThrownBy(client::status);
    }
  }

  private Credentials credentials(String cluster) throws IOException {
    Credentials credentials = Credentials.in(dir.resolve(cluster));
    credentials.ensureTokens();
    Certificates.ensure(credentials);
    return credentials;
  }
}
