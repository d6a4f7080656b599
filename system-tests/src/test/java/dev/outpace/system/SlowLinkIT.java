package dev.outpace.system;

import static dev.outpace.system.Live.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.outpace.client.link.Connection;
import dev.outpace.client.link.Inferences;
import dev.outpace.client.link.Loading;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.model.Delays;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.plan.DesignRequest;
import dev.outpace.coding.plan.Planner;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coordinator.Coordinator;
import dev.outpace.coordinator.CoordinatorConfig;
import dev.outpace.coordinator.core.batch.Batching;
import dev.outpace.coordinator.replication.CoordinatorGroup;
import dev.outpace.edge.EdgeProcess;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.Endpoint;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Three nodes, each behind a relay of its own. The roles share this JVM; the sockets are real. */
class SlowLinkIT {
  private static final int EDGES = 3;
  private static final Address ANY_PORT = new Address("127.0.0.1", 0);

  @TempDir private Path dir;
  private final Deque<AutoCloseable> opened = new ArrayDeque<>();
  private final List<SlowLink> links = new ArrayList<>();
  private Connection connection;

  @AfterEach
  void close() throws Exception {
    while (!opened.isEmpty()) {
      opened.pop().close();
    }
  }

  @Test
  @Tag("slow")
  void aBrokenLoadResumesAndALargeXIsSentOnce() throws IOException {
    start(20, Duration.ofMillis(5));
    // Each shard is 2.4 MB, in strips of 0.5 MB.
    Weights w = new Weights(Field.INT, 360, 10_000, 1);
    SlowLink link = links.get(0);
    CompletableFuture<Void> cut =
        CompletableFuture.runAsync(
            () -> {
              await()
                  .atMost(PATIENCE)
                  .pollInterval(Duration.ofMillis(5))
                  .until(() -> link.bytesFromServer() > 1_700_000);
              link.cut();
            });
    load(w, "uncoded");
    cut.join();
    awaitServing();
    long loaded = link.bytesFromServer();
    assertThat(loaded).isBetween(2_400_000L, 2_900_000L);

    // X is 4 MB, and takes the link longer than a node may be silent.
    assertExact(w, 100);
    assertThat(link.bytesFromServer() - loaded).isBetween(4_000_000L, 4_400_000L);
  }

  @Test
  @Tag("slow")
  void oneMegabitAndAFifthOfASecondEachWayCarryLoadsVectorsAndProducts() throws IOException {
    start(1, Duration.ofMillis(200));
    Weights wide = new Weights(Field.INT, 30, 10_000, 2);
    load(wide, "uncoded");
    assertExact(wide, 10);
    Weights tall = new Weights(Field.INT, 10_000, 2, 3);
    load(tall, "bd-ir");
    assertExact(tall, 30);
  }

  @Test
  @Tag("slow")
  void oneCrawlingLinkHoldsUpNeitherALoadNorRequests() throws IOException {
    start(SlowLink.UNLIMITED, Duration.ZERO);
    links.get(0).setMegabits(1);
    // Each shard is 7.2 MB or more, which takes that link over a minute.
    Weights w = new Weights(Field.INT, 600, 10_000, 4);
    load(w, "rateless-ir");
    assertExact(w, 10);
    assertThat(connection.list().get(0).getServingEdges()).isEqualTo(EDGES - 1);
    assertThat(connection.status().getEdges(0).getState()).isEqualTo("starting");
    links.get(0).setMegabits(SlowLink.UNLIMITED);
    awaitServing();
  }

  private void start(double megabits, Duration delay) throws IOException {
    Credentials credentials = Credentials.in(dir);
    opened.push(
        new Coordinator(
            new CoordinatorConfig(
                dir,
                credentials,
                false,
                ANY_PORT,
                ANY_PORT.host(),
                ANY_PORT,
                EDGES,
                10,
                Batching.EAGER,
                Delays.none(),
                false,
                0,
                List.of(),
                CoordinatorGroup.ALONE)));
    for (int node = 0; node < EDGES; node++) {
      SlowLink link = new SlowLink(Endpoint.of(dir).locate().port(), megabits, delay);
      links.add(link);
      opened.push(link);
      Endpoint behindLink = new Endpoint(dir, link.address(), credentials, false);
      opened.push(new EdgeProcess(behindLink, List.of(node), 1, ANY_PORT));
    }
    connection = Connection.open(Endpoint.of(dir));
    opened.push(connection);
    await()
        .atMost(PATIENCE)
        .until(
            () ->
                connection.status().getEdgesList().stream()
                    .allMatch(edge -> edge.getState().equals("ready")));
  }

  private void load(Weights w, String scheme) throws IOException {
    Setting setting = Loading.setting(connection.status(), w, w.field());
    Costs costs = Costs.defaults(w.field().arithmetic());
    Design design = Planner.best(setting, DesignRequest.of(scheme), costs).design();
    connection.load("m", w, w.field(), design, rows -> {});
  }

  private void awaitServing() {
    await().atMost(PATIENCE).until(() -> connection.list().get(0).getServingEdges() == EDGES);
  }

  private void assertExact(Weights w, int vectors) {
    double[][] x = w.vectors(vectors);
    Inferences.Job job = new Inferences.Job("m", x, i -> "x", Live.AT_EDGE, PATIENCE, done -> {});
    double[][] y = Inferences.await(new Inferences(connection).run(job));
    assertThat(Arrays.deepEquals(y, w.times(x))).isTrue();
  }
}
