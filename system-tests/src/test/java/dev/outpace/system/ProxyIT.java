package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.client.InferOptions;
import dev.outpace.client.LoadOptions;
import dev.outpace.client.OutpaceClient;
import dev.outpace.client.OutpaceException;
import dev.outpace.coding.numbers.Field;
import dev.outpace.runtime.Endpoint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Java client behind real proxies. */
@Tag("slow")
class ProxyIT {
  private static final String INGRESS = "ingress.test";
  private static final LoadOptions UNCODED = LoadOptions.DEFAULT.withScheme("uncoded");
  private static final Weights LARGE = new Weights(Field.INT, 100, 20_000, 1);
  private static final Weights WIDE = new Weights(Field.INT, 4, 20_000, 2);

  @TempDir static Path tlsFolder;
  private static Endpoint tls;
  private static Outpace.Running tlsCluster;
  @TempDir Path temp;

  @BeforeAll
  static void startAClusterWithTls() throws IOException {
    tls = Endpoint.of(tlsFolder);
    Outpace.run("cluster", "credentials", tls.credentials().folder(), "--tls-name", INGRESS).ok();
    tlsCluster = Outpace.cluster(tlsFolder, "--edges", 2);
  }

  @AfterAll
  static void stopIt() {
    tlsCluster.close();
  }

  @Test
  void theShippedNginxConfigurationCarriesLargeLoadsAndProducts() throws IOException {
    try (ReverseProxy nginx = ReverseProxy.nginx(shipped(), tls, temp);
        OutpaceClient client = connect(nginx, tls)) {
      client.load("large", LARGE, UNCODED);
      double[][] x = LARGE.vectors(60);
      assertThat(client.inferAll("large", x, InferOptions.DEFAULT)).isDeepEqualTo(LARGE.times(x));
      assertThat(nginx.log()).doesNotContain("too large");
    }
  }

  @Test
  void underNginxsOwnLimitProductsAreRetriedAndALoadNamesTheCause() throws IOException {
    String limited = shipped().replace("client_max_body_size 0;", "");
    try (ReverseProxy nginx = ReverseProxy.nginx(limited, tls, temp);
        OutpaceClient client = connect(nginx, tls)) {
      client.load("wide", WIDE, UNCODED);
      double[][] x = WIDE.vectors(60);
      double[][] y = WIDE.times(x);
      for (int vector = 0; vector < x.length; vector++) {
        assertThat(client.infer("wide", x[vector])).isEqualTo(y[vector]);
      }
      assertThat(nginx.log()).contains("too large");

      assertThatThrownBy(() -> client.load("wide", LARGE, UNCODED))
          .isInstanceOf(OutpaceException.class)
          .hasMessageContainingAll("proxy", "client_max_body_size");
      assertThat(client.infer("wide", x[0])).isEqualTo(y[0]);
    }
  }

  @Test
  void anIngressRoutesByANameInTheCertificate() throws IOException {
    String byName =
        "server { listen 7443 ssl http2; ssl_reject_handshake on; }\n"
            + shipped().replace("location /", "server_name " + INGRESS + "; location /");
    Path hosts = Files.writeString(temp.resolve("hosts"), "127.0.0.1 " + INGRESS);
    Map<String, String> resolver = Map.of("OUTPACE_JAVA_OPTS", "-Djdk.net.hosts.file=" + hosts);
    try (ReverseProxy nginx = ReverseProxy.nginx(byName, tls, temp)) {
      String named = nginx.address().replace("127.0.0.1", INGRESS);
      Outpace.run(listModels(named), resolver).ok();
      assertThat(Outpace.run(listModels(nginx.address()), resolver).exitCode()).isEqualTo(1);
    }
  }

  private static ProcessBuilder listModels(String address) {
    return Outpace.command(
        "model", "list", "--coordinator", address, "--credentials", tls.credentials().folder());
  }

  /** A stream that kept any of the shared connection's window would in time use it all up. */
  @Test
  void manyShortClientsLeaveAProxysConnectionUsable() throws IOException {
    Live live = Live.shared();
    Endpoint direct = live.cluster.endpoint();
    Weights w = new Weights(Field.INT, 200_000, 2, 3);
    Weights small = new Weights(Field.INT, 10, 3, 4);
    try (ReverseProxy nghttpx = ReverseProxy.nghttpx(direct.locate(), temp);
        OutpaceClient lasting = connect(nghttpx, direct)) {
      live.load("tall", w, "uncoded");
      live.load("small", small, "uncoded");
      double[][] x = small.vectors(110);
      double[][] y = small.times(x);
      // Its open stream keeps the proxy from closing the connection between two clients.
      assertThat(lasting.infer("small", x[0])).isEqualTo(y[0]);
      for (int each = 0; each < x.length; each++) {
        try (OutpaceClient client = connect(nghttpx, direct)) {
          assertThat(client.infer("small", x[0])).isEqualTo(y[0]);
          assertThat(client.infer("small", x[each])).isEqualTo(y[each]);
        }
      }
      // These answers add up to more than the connection's window.
      double[][] later = w.vectors(40);
      try (OutpaceClient client = connect(nghttpx, direct)) {
        assertThat(client.inferAll("tall", later, InferOptions.DEFAULT))
            .isDeepEqualTo(w.times(later));
      }
      live.command("cluster", "status", "--coordinator", nghttpx.address()).ok();
    } finally {
      live.reset();
    }
  }

  private static String shipped() throws IOException {
    return Files.readString(Outpace.ROOT.resolve("deploy/nginx/outpace.conf"));
  }

  private static OutpaceClient connect(ReverseProxy proxy, Endpoint cluster) {
    return OutpaceClient.connect(proxy.address(), cluster.credentials().folder());
  }
}
