package dev.outpace.system;

import static org.awaitility.Awaitility.await;

import dev.outpace.runtime.Address;
import dev.outpace.runtime.Endpoint;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;

/** A real HTTP/2 proxy on loopback, in front of a coordinator. */
record ReverseProxy(Process process, String address, Path logFile) implements AutoCloseable {
  private static final String NGINX_MAIN =
      """
      daemon off;
      master_process off;
      pid proxy.pid;
      events {}
      http {
        access_log off;
        client_body_temp_path temp;
        proxy_temp_path temp;
        fastcgi_temp_path temp;
        uwsgi_temp_path temp;
        scgi_temp_path temp;
      %s
      }
      """;

  /** nginx with a server block that has the addresses and paths of the shipped one. */
  static ReverseProxy nginx(String server, Endpoint coordinator, Path folder) throws IOException {
    Path program = Needs.file("/usr/sbin/nginx");
    int port = freePort();
    String ours =
        server
            .replace("listen 7443", "listen 127.0.0.1:" + port)
            .replace("127.0.0.1:7400", coordinator.locate().toString())
            .replace("/etc/outpace", coordinator.credentials().folder().toString());
    Path settings = Files.writeString(folder.resolve("nginx.conf"), NGINX_MAIN.formatted(ours));
    return start(folder, port, program, "-p", folder, "-c", settings, "-e", "stderr");
  }

  /** nghttpx with Envoy's windows. It carries all clients over one connection, without TLS. */
  static ReverseProxy nghttpx(Address coordinator, Path folder) throws IOException {
    int port = freePort();
    return start(
        folder,
        port,
        Needs.file("/usr/sbin/nghttpx"),
        "--conf=/dev/null",
        "--single-process",
        "--frontend=127.0.0.1," + port + ";no-tls",
        "--backend=" + coordinator.host() + "," + coordinator.port() + ";;proto=h2",
        "--frontend-http2-window-size=16M",
        "--frontend-http2-connection-window-size=24M",
        "--backend-http2-window-size=16M",
        "--backend-http2-connection-window-size=24M");
  }

  private static ReverseProxy start(Path folder, int port, Object... words) throws IOException {
    Path log = folder.resolve("proxy.log");
    ProcessBuilder command = Outpace.program(words).directory(folder.toFile());
    Process process = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      await().atMost(Live.PATIENCE).failFast(() -> !process.isAlive()).until(() -> listens(port));
    } catch (RuntimeException e) {
      process.destroyForcibly();
      throw new IOException(Files.readString(log), e);
    }
    return new ReverseProxy(process, "127.0.0.1:" + port, log);
  }

  private static boolean listens(int port) {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException e) {
      return false;
    }
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  String log() throws IOException {
    return Files.readString(logFile);
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
