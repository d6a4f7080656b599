package dev.outpace.system;

import static dev.outpace.system.Live.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.primitives.Doubles;
import dev.outpace.client.InferOptions;
import dev.outpace.client.LoadOptions;
import dev.outpace.client.OutpaceClient;
import dev.outpace.coding.numbers.Field;
import dev.outpace.deploy.Certificates;
import dev.outpace.deploy.Cluster;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.Role;
import dev.outpace.runtime.rpc.Channels;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.rpc.Tokens;
import dev.outpace.v1.EdgeStatus;
import dev.outpace.v1.InferRequest;
import dev.outpace.v1.InferenceGrpc;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * No legal request kills a process: large requests over TLS, against a coordinator with a heap of
 * 256 MiB and nodes with 64 MiB.
 */
@Tag("slow")
class SmallHeapIT {
  private static final Weights LONGEST = new Weights(Field.GF2, 1, 16_000_000, 1);
  private static final LoadOptions COPIES =
      LoadOptions.DEFAULT.withScheme("replication").withStorage(1);

  @TempDir static Path dir;
  private static Live live;
  private static OutpaceClient client;

  @BeforeAll
  static void start() throws IOException {
    Certificates.ensure(Credentials.in(dir));
    Outpace.run(
            Outpace.command("cluster", "up", "--edges", 3, "--dir", dir),
            Map.of(
                "OUTPACE_COORDINATOR_JAVA_OPTS", "-Xmx256m", "OUTPACE_EDGE_JAVA_OPTS", "-Xmx64m"))
        .ok();
    live = new Live(Cluster.at(Endpoint.of(dir)));
    client = OutpaceClient.connect(dir);
    client.load("longest", LONGEST, COPIES.withField("gf2"));
  }

  @AfterEach
  void nobodyHasDied() {
    assertThat(live.connection.status().getEdgesList())
        .extracting(EdgeStatus::getState)
        .containsOnly("ready");
    client.drop("m");
  }

  @AfterAll
  static void stop() throws IOException {
    try {
      client.close();
      live.cluster.close();
    } finally {
      new Outpace.Running(dir).close();
    }
  }

  @Test
  void productsThatOutgrowTheNodes() {
    Weights w = new Weights(Field.INT, 1_000_000, 1, 2);
    client.load("m", w, COPIES);

    assertExact(w, 10, InferOptions.DEFAULT);
  }

  @Test
  void productsThatOutgrowTheCoordinator() {
    Weights w = new Weights(Field.INT, 200_000, 2, 3);
    client.load("m", w, LoadOptions.DEFAULT);

    assertExact(w, 250, InferOptions.DEFAULT.withDecodeAtUser(true));
  }

  @Test
  void vectorsThatOutgrowTheCoordinator() {
    Weights w = new Weights(Field.INT, 2, 200_000, 4);
    client.load("m", w, COPIES);

    assertExact(w, 250, InferOptions.DEFAULT);

    double[][] x = w.vectors(1);
    CompletableFuture<?>[] separate = new CompletableFuture<?>[100];
    Arrays.setAll(separate, i -> client.inferAsync("m", x[0], InferOptions.DEFAULT));
    double[] y = w.times(x)[0];
    assertThat(separate).allSatisfy(answer -> assertThat(answer.join()).isEqualTo(y));
  }

  @Test
  void aPlainCallOf128Megabytes() throws IOException {
    double[][] x = LONGEST.vectors(1);
    client.load("m", new double[][] {{1, 2}}, COPIES);

    assertThat(plainInfer("longest", x[0])).isEqualTo(Doubles.asList(LONGEST.times(x)[0]));

    // With one number that is not a bit, the vector no longer fits.
    x[0][7] = 2;
    assertThatThrownBy(() -> plainInfer("longest", x[0]))
        .hasMessageContainingAll("RESOURCE_EXHAUSTED", "raise -Xmx");
    assertThat(plainInfer("m", new double[] {3, 4})).containsExactly(11.0);
  }

  /** Seven vectors in turn, which keeps the test's own memory small and still shows a mix-up. */
  private static void assertExact(Weights w, int count, InferOptions options) {
    double[][] kinds = w.vectors(7);
    double[][] expected = w.times(kinds);
    double[][] x = new double[count][];
    Arrays.setAll(x, i -> kinds[i % kinds.length]);
    double[][] y = client.inferAll("m", x, options);
    for (int i = 0; i < count; i++) {
      assertThat(Arrays.equals(y[i], expected[i % kinds.length])).as("answer %d", i).isTrue();
    }
  }

  private static List<Double> plainInfer(String model, double[] x) throws IOException {
    Endpoint endpoint = Endpoint.of(dir);
    try (NettyLoop loop = new NettyLoop(1, Throwable::printStackTrace)) {
      ManagedChannel channel = Channels.open(endpoint, loop);
      try {
        InferRequest.Builder request = InferRequest.newBuilder().setModel(model);
        Arrays.stream(x).forEach(request::addX);
        return InferenceGrpc.newBlockingStub(channel)
            .withInterceptors(Tokens.presenting(endpoint.credentials().token(Role.USER)))
            .withDeadlineAfter(PATIENCE)
            .infer(request.build())
            .getYList();
      } finally {
        channel.shutdownNow();
      }
    }
  }
}
