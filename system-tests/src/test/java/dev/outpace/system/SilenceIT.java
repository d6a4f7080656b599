package dev.outpace.system;

import static dev.outpace.system.Live.AT_EDGE;
import static dev.outpace.system.Live.AT_USER;
import static dev.outpace.system.Live.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.client.link.Connection;
import dev.outpace.client.link.Inferences;
import dev.outpace.client.link.RemoteModel;
import dev.outpace.client.link.Timeout;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.scheme.Design;
import dev.outpace.v1.Fault;
import dev.outpace.v1.Terms;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.DoubleConsumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * A client tells a silent coordinator from a slow link. Its limit on silence is cut to a few
 * seconds here, so that "longer than the limit" is soon reached.
 */
class SilenceIT {
  private static final Duration LIMIT = Duration.ofSeconds(4);
  private static final Weights SMALL = new Weights(Field.INT, 20, 5, 1);

  /** Eight megabytes: more than all buffers between the two ends hold. */
  private static final Weights LARGE = new Weights(Field.INT, 2000, 2000, 2);

  private final Live live = Live.shared();
  private SlowLink link;
  private Connection client;

  @BeforeEach
  void connect() throws IOException {
    link = live.link(SlowLink.UNLIMITED, Duration.ZERO);
    client = Connection.open(live.through(link), LIMIT);
  }

  @AfterEach
  void reset() throws IOException {
    client.close();
    link.close();
    live.reset();
  }

  @Test
  @Tag("slow")
  void everyCallEndsOnSilenceAndTheClientRecovers() throws Exception {
    RemoteModel model = live.load("m", SMALL, "uncoded");
    Map<String, Future<?>> calls = new LinkedHashMap<>();
    CompletableFuture<Boolean> frozen = new CompletableFuture<>();
    calls.put(
        "load",
        start(
            () ->
                load(
                    LARGE,
                    rows -> {
                      link.freeze();
                      frozen.complete(true);
                    })));
    assertThat(frozen).succeedsWithin(PATIENCE);
    calls.put("small load", start(() -> load(SMALL, rows -> {})));
    calls.put("status", start(client::status));
    calls.put("list", start(client::list));
    calls.put("describe", start(() -> client.describe("m")));
    calls.put("catch", start(() -> client.catchDecoder(Duration.ofHours(1))));
    calls.put("drop", CompletableFuture.runAsync(() -> client.drop("none"), SilenceIT::spawn));
    Fault heal = Fault.newBuilder().setKind(Fault.Kind.HEAL).build();
    calls.put("inject", CompletableFuture.runAsync(() -> client.inject(heal), SilenceIT::spawn));
    calls.put(
        "query", client.query(model, model.arithmetic().zeros(1, 5), AT_EDGE, Duration.ofHours(1)));

    calls.forEach(
        (name, call) ->
            assertThat(call)
                .as(name)
                .failsWithin(PATIENCE)
                .withThrowableThat()
                .withMessageContainingAll("said nothing for 4s", "paused"));

    link.thaw();
    assertExact(model, SMALL, 3, AT_EDGE, Timeout.DEFAULT);
    assertThat(client.list()).hasSize(1);
  }

  @Test
  @Tag("slow")
  void aLoadWhoseLinkBreaksSaysSo() throws Exception {
    // The coordinator has been heard once it has reported progress.
    link.setMegabits(8);
    Future<RemoteModel> load = start(() -> load(LARGE, rows -> {}));
    await().atMost(PATIENCE).until(() -> link.bytesToServer() > 2_000_000);

    link.cut();

    assertThat(load)
        .failsWithin(PATIENCE)
        .withThrowableThat()
        .withMessageContaining("connection to the coordinator broke");
    assertThat(client.list()).isEmpty();
  }

  @Test
  void aDropCallsOffALoadOfThatName() throws Exception {
    link.setMegabits(8);
    Future<RemoteModel> load = start(() -> load(LARGE, rows -> {}));

    await()
        .atMost(PATIENCE)
        .ignoreException(OutpaceException.class)
        .untilAsserted(() -> live.connection.drop("loaded"));
    link.setMegabits(SlowLink.UNLIMITED);

    assertThat(load)
        .failsWithin(PATIENCE)
        .withThrowableThat()
        .withMessageContaining("'loaded' was dropped while it was being loaded");
    assertThat(client.list()).isEmpty();
    assertThat(load(SMALL, rows -> {}).summary().orElseThrow().getName()).isEqualTo("loaded");
  }

  @Test
  @Tag("slow")
  void aCoordinatorThatIsWaitingForNodesIsNotSilent() throws IOException {
    RemoteModel model = live.load("m", SMALL, "uncoded");
    Duration longer = LIMIT.plusSeconds(1);
    Future<String> caught = start(() -> client.catchDecoder(longer));

    assertExact(model, SMALL, 1, Live.delaying(AT_EDGE, longer, 0), Timeout.DEFAULT);

    assertThat(caught).failsWithin(PATIENCE).withThrowableThat().withMessageContaining("No node");
  }

  /** The messages here are of 0.5 to 0.8 MB, and take longer than the limit and the timeout. */
  @Test
  @Tag("slow")
  void slowButMovingCallsSucceed() throws Exception {
    Weights wide = new Weights(Field.INT, 5, 200_000, 3);
    Weights tall = new Weights(Field.INT, 200_000, 1, 4);
    Weights square = new Weights(Field.INT, 512, 512, 5);
    RemoteModel wideModel = live.load("wide", wide, "uncoded");
    RemoteModel tallModel = live.load("tall", tall, "uncoded");
    client.close();
    link.close();
    link = live.link(1, Duration.ofMillis(200));
    client = Connection.open(live.through(link), LIMIT);
    Timeout usual = new Timeout(LIMIT, false, Duration.ZERO);

    load(square, rows -> {});
    live.assertExact("loaded", square, 2, AT_EDGE);
    assertExact(wideModel, wide, 1, AT_EDGE, usual);
    assertExact(tallModel, tall, 1, AT_USER, usual);

    assertThatThrownBy(() -> assertExact(wideModel, wide, 1, AT_EDGE, Timeout.of(LIMIT)))
        .hasMessageContainingAll("within 4s", "still on its way")
        .matches(error -> ((OutpaceException) error).reason() == Reason.TIMEOUT);
  }

  private RemoteModel load(Weights w, DoubleConsumer progress) throws IOException {
    Design design = live.plan(w, "uncoded");
    return client.load("loaded", w, w.field(), design, progress);
  }

  private void assertExact(RemoteModel model, Weights w, int count, Terms terms, Timeout timeout) {
    double[][] x = w.vectors(count);
    var job =
        new Inferences.Job(model.name(), x, i -> "x", terms, timeout, done -> {}, notice -> {});
    assertThat(Inferences.await(new Inferences(client).run(job))).isDeepEqualTo(w.times(x));
  }

  private static <T> Future<T> start(Callable<T> call) {
    FutureTask<T> task = new FutureTask<>(call);
    spawn(task);
    return task;
  }

  private static void spawn(Runnable task) {
    new Thread(task).start();
  }
}
