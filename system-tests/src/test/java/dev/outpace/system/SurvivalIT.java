package dev.outpace.system;

import static dev.outpace.deploy.FaultSpec.Kind.CORRUPT;
import static dev.outpace.deploy.FaultSpec.Kind.HEAL;
import static dev.outpace.deploy.FaultSpec.Kind.KILL;
import static dev.outpace.deploy.FaultSpec.Kind.PARTITION;
import static dev.outpace.deploy.FaultSpec.Kind.PAUSE;
import static dev.outpace.deploy.FaultSpec.Kind.RESTART;
import static dev.outpace.system.Live.AT_EDGE;
import static dev.outpace.system.Live.AT_USER;
import static dev.outpace.system.Live.PATIENCE;
import static dev.outpace.system.Live.silencing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.client.link.Inferences;
import dev.outpace.client.link.RemoteModel;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.plan.DesignRequest;
import dev.outpace.deploy.FaultSpec;
import dev.outpace.deploy.NodeProcess;
import dev.outpace.v1.Fault;
import dev.outpace.v1.Terms;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Each fault on real processes: it fires, and the answer is exact or the error names the cause. */
@Tag("slow")
class SurvivalIT {
  private static final Weights W = new Weights(Field.GF2, 10_000, 100, 1);
  private final Live live = Live.shared();

  @AfterEach
  void reset() throws IOException {
    live.reset();
  }

  @Test
  void anyThreeFrozenNodesAreSurvivedAndAFourthIsNamed() throws IOException {
    live.load("lt", W, "rateless-ir");
    live.load("bd", W, "bd-ir");
    // Nodes that are only delayed are never marked, so these answers cannot rest on a timeout.
    for (int a = 0; a < 5; a++) {
      for (int b = a + 1; b < 5; b++) {
        for (int c = b + 1; c < 5; c++) {
          live.assertExact("lt", W, 1, silencing(AT_EDGE, a, b, c), silencing(AT_USER, a, b, c));
          live.assertExact("bd", W, 1, silencing(AT_EDGE, a, b, c), silencing(AT_USER, a, b, c));
        }
      }
    }
    live.fault(PAUSE, "edge-1", "edge-3", "edge-4");
    live.assertExact("lt", W, 10, AT_EDGE, AT_USER);
    live.assertExact("bd", W, 10, AT_EDGE, AT_USER);
    live.awaitState(4, "unreachable");

    live.fault(PAUSE, "edge-5");
    OutpaceException error = failure("bd", AT_EDGE, PATIENCE);
    assertThat(error.reason()).isEqualTo(Reason.UNAVAILABLE);
    assertThat(error.getMessage())
        .contains("edge-1", "edge-3", "edge-4", "edge-5")
        .doesNotContain("edge-2");
  }

  @Test
  void survivorsDecodeAlthoughTheStoppingRuleIsOutOfReach() throws IOException {
    live.load(
        "m",
        W,
        DesignRequest.of("mds-r")
            .with("outer-rate", "1/3")
            .with("inner-rate", "1")
            .with("wait-for", "5"));
    live.fault(PARTITION, "edge-1", "edge-2");
    live.assertExact("m", W, 10, AT_EDGE, AT_USER);
  }

  @Test
  void aTimeoutNamesTheNodesThatAreLate() throws IOException {
    live.load("m", W, "uncoded");
    OutpaceException error = failure("m", silencing(AT_EDGE, 2), Duration.ofMillis(200));
    assertThat(error.reason()).isEqualTo(Reason.TIMEOUT);
    // On a busy machine the client's own timer may come first, and it knows less.
    await()
        .atMost(PATIENCE)
        .until(
            () ->
                failure("m", silencing(AT_EDGE, 2), Duration.ofSeconds(1))
                    .getMessage()
                    .contains("products from edge-3;"));
  }

  @ParameterizedTest
  @EnumSource(names = {"BOTH", "INBOUND", "OUTBOUND"})
  void aPartitionedNodeIsMarkedAndTakenBack(Fault.Direction direction) throws IOException {
    live.load("m", W, "bd-ir");
    long before = live.edge(2).getFaultedMessages();
    live.cluster.apply(FaultSpec.of(PARTITION, "edge-2").withDirection(direction));
    live.assertExact("m", W, 10, AT_EDGE);
    live.awaitState(2, "unreachable");
    assertThat(live.edge(2).getFaultedMessages()).isGreaterThan(before);
    live.fault(HEAL, "edge-2");
    live.awaitState(2, "ready");
    live.assertExact("m", W, 10, silencing(AT_EDGE, 2, 3, 4));
  }

  /** Without redundancy, the faulty node's own products must get through. */
  @ParameterizedTest
  @EnumSource(names = {"SLOW", "DROP"})
  void lateAndLostMessagesAreMadeGood(FaultSpec.Kind kind) throws IOException {

    live.load("m", W, "uncoded");
    long before = live.edge(2).getFaultedMessages();
    live.fault(kind, "edge-2");
    while (live.edge(2).getFaultedMessages() < before + 4) {
      live.assertExact("m", W, 20, AT_EDGE, AT_USER);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "bd-ir,GF2,false",
    "bd-ir,INT,true",
    "rateless-ir,GF2,true",
    "rateless-ir,INT,false",
    "replication,GF2,false",
    "mds-ir,GF2,false"
  })
  void aNodeThatSendsWrongProductsIsQuarantined(String scheme, Field field, boolean atUser)
      throws IOException {
    Weights w = new Weights(field, 10_000, 50, 2);
    live.load("m", w, scheme);
    live.cluster.apply(FaultSpec.of(CORRUPT, "edge-1").withResults(Fault.Results.PRODUCTS));
    Terms liarFirst = Live.delaying(atUser ? AT_USER : AT_EDGE, Duration.ofMillis(100), 1, 2, 3, 4);
    assertCaught("edge-1", "sent wrong products", () -> live.assertExact("m", w, 10, liarFirst));
  }

  @Test
  void aNodeThatDecodesWronglyIsQuarantined() throws IOException {
    live.load("m", W, "bd-ir");
    live.cluster.apply(FaultSpec.of(CORRUPT, "edge-1").withResults(Fault.Results.DECODING));
    Terms liarLast = Live.delaying(AT_EDGE, Duration.ofMillis(300), 2, 3, 4);
    Terms.Builder terms = liarLast.toBuilder();
    terms.getEmulationBuilder().setDelayNanos(0, Duration.ofMillis(100).toNanos());
    assertCaught("edge-1", "decoded wrongly", () -> live.assertExact("m", W, 10, terms.build()));
  }

  private void assertCaught(String node, String deed, Runnable request) {
    await()
        .atMost(PATIENCE)
        .until(
            () -> {
              request.run();
              return live.edge(1).getState().equals("quarantined");
            });
    assertThat(live.edge(1).getDetail()).contains(deed);
    assertThat(live.connection.status().getEdgesList())
        .filteredOn(edge -> edge.getState().equals("quarantined"))
        .extracting(edge -> edge.getId())
        .containsExactly(node);
  }

  @Test
  void aDecoderThatStallsIsReplacedWithinTheRequest() throws IOException {
    RemoteModel model = live.load("m", W, "rateless-ir");
    CompletableFuture<String> caught =
        CompletableFuture.supplyAsync(() -> live.connection.catchDecoder(PATIENCE));
    await()
        .atMost(PATIENCE)
        .until(
            () -> {
              live.assertExact(model.name(), W, 10, AT_EDGE);
              return caught.isDone();
            });
    assertThat(caught.join()).startsWith("edge-");
  }

  @Test
  void restartedNodesReadTheirDiskAndRebuildWhatIsLostOrDamaged() throws IOException {
    String shard = HexFormat.of().toHexDigits(live.load("m", W, "uncoded").version()) + ".shard";
    live.fault(KILL, "edge-1", "edge-2", "edge-3");
    Files.delete(live.dir().resolve("edge-2").resolve(shard));
    Path damaged = live.dir().resolve("edge-3").resolve(shard);
    byte[] whole = Files.readAllBytes(damaged);
    byte[] flipped = whole.clone();
    flipped[flipped.length / 2] ^= 1;
    Files.write(damaged, flipped);
    assertThat(failure("m", AT_EDGE, PATIENCE).getMessage())
        .containsPattern("edge-[123] is disconnected");

    live.fault(HEAL, FaultSpec.ALL);
    live.cluster.requireRecovery(PATIENCE);
    live.assertExact("m", W, 10, AT_EDGE);
    assertThat(live.cluster.log("edge-1", 50)).contains("from disk").doesNotContain("Received");
    assertThat(live.cluster.log("edge-2", 50)).contains("Received the shard");
    assertThat(live.cluster.log("edge-3", 50)).contains("is damaged");
    assertThat(damaged).hasBinaryContent(whole);
  }

  @Test
  void aKilledCoordinatorKeepsItsModelsAndALoadCutShortLeavesTheOldOne() throws IOException {
    live.load("m", W, "bd-ir");
    live.assertExact("m", W, 1, AT_EDGE);
    Weights next = new Weights(Field.GF2, W.rows(), W.cols(), 9);

    var design = live.connection.describe("m").design();
    OutpaceException cut =
        catchThrowableOfType(
            OutpaceException.class,
            () -> live.connection.load("m", next, Field.GF2, design, rows -> killCoordinator()));
    assertThat(cut.reason()).isEqualTo(Reason.UNAVAILABLE);

    double[][] x = W.vectors(10);
    CompletableFuture<double[][]> sentWhileDown = live.ask("m", x, AT_EDGE, PATIENCE);
    live.fault(RESTART, FaultSpec.COORDINATOR);
    assertThat(sentWhileDown.join()).isDeepEqualTo(W.times(x));
  }

  private void killCoordinator() {
    try {
      live.fault(KILL, FaultSpec.COORDINATOR);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void sigtermAnswersTheRequestsInFlight() throws IOException {
    RemoteModel model = live.load("m", W, "uncoded");
    double[][] x = W.vectors(1);
    var lanes = model.scaling().split(x[0], "x");
    var slow =
        live.connection.query(
            model, lanes.matrix(), Live.delaying(AT_EDGE, Duration.ofSeconds(2), 0), PATIENCE);
    // Queries on one stream are taken in order, so this answer shows that the first is in flight.
    live.connection.query(model, lanes.matrix(), AT_EDGE, PATIENCE).join();
    ProcessHandle coordinator = ProcessHandle.of(live.connection.status().getPid()).orElseThrow();
    coordinator.destroy();
    assertThat(model.scaling().combine(lanes, slow.join().y())).isEqualTo(W.times(x)[0]);
    await()
        .atMost(PATIENCE)
        .until(
            () ->
                live.cluster.processes().get(FaultSpec.COORDINATOR).state()
                    == NodeProcess.State.DEAD);
  }

  private OutpaceException failure(String model, Terms terms, Duration timeout) {
    return catchThrowableOfType(
        OutpaceException.class,
        () -> Inferences.await(live.ask(model, W.vectors(1), terms, timeout)));
  }
}
