package dev.outpace.system;

import static dev.outpace.system.Live.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.outpace.client.InferOptions;
import dev.outpace.client.LoadOptions;
import dev.outpace.client.OutpaceClient;
import dev.outpace.client.link.Connection;
import dev.outpace.coding.numbers.Field;
import dev.outpace.deploy.Certificates;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.Endpoint;
import dev.outpace.v1.EdgeStatus;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** No legal request kills a process: large requests over TLS, against small heaps. */
@Tag("slow")
class SmallHeapIT {
  private static final Weights LONGEST = new Weights(Field.GF2, 1, 16_000_000, 1);
  private static final LoadOptions COPIES =
      LoadOptions.DEFAULT.withScheme("replication").withStorage(1);

  @TempDir static Path dir;
  private static Outpace.Running cluster;
  private static OutpaceClient client;

  @BeforeAll
  static void start() throws IOException {
    cluster = up(dir, "OUTPACE_COORDINATOR_JAVA_OPTS", "-Xmx256m");
    client = OutpaceClient.connect(dir);
    client.load("longest", LONGEST, COPIES.withField("gf2"));
  }

  @AfterEach
  void nobodyHasDied() {
    assertAllReady(dir);
  }

  @AfterAll
  static void stop() {
    client.close();
    cluster.close();
  }

  @Test
  void productsThatOutgrowTheNodes(@TempDir Path own) throws IOException {
    Weights w = new Weights(Field.INT, 1_000_000, 1, 2);
    try (var smallNodes = up(own, "OUTPACE_EDGE_JAVA_OPTS", "-Xmx64m");
        OutpaceClient user = OutpaceClient.connect(smallNodes.dir())) {
      user.load("m", w, COPIES);

      assertExact(user, w, 10, InferOptions.DEFAULT);
      assertAllReady(own);
    }
  }

  @Test
  void productsThatOutgrowTheCoordinator() {
    Weights w = new Weights(Field.INT, 200_000, 2, 3);
    client.load("m", w, LoadOptions.DEFAULT);

    assertExact(client, w, 250, InferOptions.DEFAULT.withDecodeAtUser(true));
  }

  @Test
  void vectorsThatOutgrowTheCoordinator() {
    Weights w = new Weights(Field.INT, 2, 200_000, 4);
    client.load("m", w, COPIES);

    assertExact(client, w, 250, InferOptions.DEFAULT);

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

    assertThat(InferRpc.call(dir, "longest", x[0])).isEqualTo(LONGEST.times(x)[0]);

    // With one number that is not a bit, the vector no longer fits.
    x[0][7] = 2;
    assertThatThrownBy(() -> InferRpc.call(dir, "longest", x[0]))
        .hasMessageContainingAll("RESOURCE_EXHAUSTED", "raise -Xmx");
    assertThat(InferRpc.call(dir, "m", new double[] {3, 4})).containsExactly(11.0);
  }

  private static Outpace.Running up(Path folder, String variable, String heap) throws IOException {
    Certificates.ensure(Credentials.in(folder));
    var command = Outpace.command("cluster", "up", "--edges", 3, "--dir", folder);
    Outpace.run(command, Map.of(variable, heap)).ok();
    return new Outpace.Running(folder);
  }

  /** Nothing here restarts a process, so one that is ready has never died. */
  private static void assertAllReady(Path folder) {
    try (Connection connection = Connection.open(Endpoint.of(folder))) {
      await()
          .atMost(PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(connection.status().getEdgesList())
                      .extracting(EdgeStatus::getState)
                      .containsOnly("ready"));
    }
  }

  /** Seven vectors in turn, which keeps the test's own memory small and still shows a mix-up. */
  private static void assertExact(OutpaceClient user, Weights w, int count, InferOptions options) {
    double[][] kinds = w.vectors(7);
    double[][] expected = w.times(kinds);
    double[][] x = new double[count][];
    Arrays.setAll(x, i -> kinds[i % kinds.length]);
    double[][] y = user.inferAll("m", x, options);
    for (int i = 0; i < count; i++) {
      assertThat(Arrays.equals(y[i], expected[i % kinds.length])).as("answer %d", i).isTrue();
    }
  }
}
