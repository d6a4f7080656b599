package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.outpace.client.link.Connection;
import dev.outpace.client.link.Inferences;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.Endpoint;
import dev.outpace.system.StandInCoordinator.Asked;
import dev.outpace.v1.Terms;
import io.grpc.Status;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The client between two stand-in coordinators, of which the first is behind a relay. */
@Timeout(60)
class FailoverTest {
  private static final double[] X = {1, -1, 2, -3, 4};
  private static final Terms GROUP = Terms.newBuilder().setGroup(7).setGroupVectors(2).build();

  @TempDir Path dir;
  private StandInCoordinator first;
  private StandInCoordinator second;
  private SlowLink link;
  private Connection connection;
  private Inferences client;

  @BeforeEach
  void start() throws IOException {
    first = new StandInCoordinator();
    second = new StandInCoordinator();
    link = new SlowLink(first.address().port(), SlowLink.UNLIMITED, Duration.ZERO);
    Credentials.in(dir).ensureTokens();
    // Until a test says otherwise, no hiccup of this machine can move the client.
    first.health = ServingStatus.NOT_SERVING;
    second.health = ServingStatus.NOT_SERVING;
    connect(link.address(), second.address());
  }

  @AfterEach
  void stop() throws IOException {
    connection.close();
    link.close();
    first.close();
    second.close();
  }

  @Test
  void aQueryFollowsWhenItsCoordinatorDies() throws InterruptedException {
    var y = infer(Terms.getDefaultInstance());
    first.asked.take();
    first.close();

    assertAnswered(second.asked.take(), y);
  }

  @Test
  void aQueryLeavesAFrozenCoordinatorAndTheNextStaysAway() throws InterruptedException {
    first.health = ServingStatus.SERVING;
    var y = infer(Terms.getDefaultInstance());
    first.asked.take();
    link.freeze();
    second.health = ServingStatus.SERVING;
    assertAnswered(second.asked.take(), y);

    y = infer(Terms.getDefaultInstance());
    assertAnswered(second.asked.take(), y);
  }

  @Test
  void theFirstCallOfANewClientLeavesAFrozenCoordinatorAndSoDoesAChange() {
    link.freeze();
    second.health = ServingStatus.SERVING;

    connection.drop("m");

    assertThat(second.drops).hasValue(1);
    assertThat(first.drops).hasValue(0);
  }

  @Test
  void aQueryLeavesACoordinatorThatIsCutOffFromItsNodes() throws InterruptedException {
    var y = infer(Terms.getDefaultInstance());
    first.asked.take();
    second.health = ServingStatus.SERVING;

    assertAnswered(second.asked.take(), y);
  }

  @Test
  void aLongRequestOverASlowLinkStays() throws IOException, InterruptedException {
    first.health = ServingStatus.SERVING;
    Duration delay = Duration.ofMillis(100);
    try (SlowLink one = new SlowLink(first.address().port(), 1, delay);
        SlowLink other = new SlowLink(second.address().port(), 1, delay)) {
      connect(one.address(), other.address());
      var y = infer(Terms.getDefaultInstance());
      Asked asked = first.asked.take();
      second.health = ServingStatus.SERVING;
      int checks = first.healthChecks.get();
      await().atMost(Live.PATIENCE).until(() -> first.healthChecks.get() > checks + 3);

      assertAnswered(asked, y);
      assertThat(second.asked).isEmpty();
    }
  }

  @Test
  void aRefusalIsReportedOnceEachCoordinatorHasMadeIt() throws InterruptedException {
    var y = infer(Terms.getDefaultInstance());
    first.asked.take().refuse(Status.Code.UNAVAILABLE, "Too few nodes.");
    second.asked.take().refuse(Status.Code.UNAVAILABLE, "Too few nodes here too.");

    assertThatThrownBy(() -> Inferences.await(y)).hasMessage("Too few nodes here too.");
  }

  @Test
  void aCoordinatorThatRefusedAnEarlierQueryIsTriedAgain() throws InterruptedException {
    var y = infer(Terms.getDefaultInstance());
    first.asked.take().refuse(Status.Code.UNAVAILABLE, "Too few nodes.");
    assertAnswered(second.asked.take(), y);

    y = infer(Terms.getDefaultInstance());
    second.asked.take().refuse(Status.Code.UNAVAILABLE, "Too few nodes.");
    assertAnswered(first.asked.take(), y);
  }

  @Test
  void aRefusalIsReportedThoughTheOtherCoordinatorIsDead() throws InterruptedException {
    second.close();
    var y = infer(Terms.getDefaultInstance());
    for (int visit = 0; visit < 2; visit++) {
      first.asked.take().refuse(Status.Code.UNAVAILABLE, "Too few nodes.");
    }

    assertThatThrownBy(() -> Inferences.await(y)).hasMessage("Too few nodes.");
  }

  @Test
  void aRefusedQueryOutlastsAnotherCoordinatorThatStalls() throws InterruptedException {
    connect(second.address(), link.address());
    first.health = ServingStatus.SERVING;
    second.health = ServingStatus.SERVING;
    link.freeze();
    var y = infer(Terms.getDefaultInstance());
    second.asked.take().refuse(Status.Code.UNAVAILABLE, "Too few nodes.");
    second.asked.take().refuse(Status.Code.UNAVAILABLE, "Too few nodes.");

    // The refused query now waits, and does not take the route away from another.
    var other = infer(Terms.getDefaultInstance());
    assertAnswered(second.asked.take(), other);
    second.health = ServingStatus.NOT_SERVING;
    link.thaw();
    await().atMost(Live.PATIENCE).until(() -> answerAll(first, y));
    assertThat(Inferences.await(y)[0]).isEqualTo(X);
  }

  @Test
  void aRefusalIsReportedThoughTheOtherCoordinatorIsFrozen() throws InterruptedException {
    connect(second.address(), link.address());
    second.health = ServingStatus.SERVING;
    link.freeze();
    var y = infer(Terms.getDefaultInstance());
    for (int visit = 0; visit < 2; visit++) {
      second.asked.take().refuse(Status.Code.UNAVAILABLE, "Too few nodes.");
    }

    assertThatThrownBy(() -> Inferences.await(y)).hasMessage("Too few nodes.");
  }

  @Test
  void aCallPassesOverACoordinatorThatIsStartingButNotOverARefusedChange() {
    first.outcome = Status.FAILED_PRECONDITION.withDescription("A coordinator is missing.");
    assertThatThrownBy(() -> connection.drop("m")).hasMessage("A coordinator is missing.");
    assertThat(second.drops).hasValue(0);

    first.outcome = Status.UNAVAILABLE.withDescription("It is refilling.");
    assertThat(connection.describe("m").name()).isEqualTo("m");

    second.close();
    assertThatThrownBy(() -> connection.describe("m")).hasMessage("It is refilling.");
  }

  @Test
  void withoutAnyCoordinatorTheErrorNamesThemAll() {
    String both = link.address() + "," + second.address();
    first.close();
    second.close();

    assertThatThrownBy(connection::status)
        .hasMessageStartingWith("No coordinator answers at " + both);
  }

  @Test
  void aUserWhoseGroupWasSplitGoesBackToTheFirstCoordinator() throws InterruptedException {
    var y = infer(GROUP);
    first.asked.take().refuse(Status.Code.UNAVAILABLE, "It is starting.");
    Asked alone = second.asked.take();
    assertThat(alone.query().getTerms().getGroupMaySplit()).isTrue();
    assertAnswered(alone, y);

    // Every answer from now on is a short batch, and both coordinators are fit.
    second.health = ServingStatus.SERVING;
    first.health = ServingStatus.SERVING;
    while (first.asked.isEmpty()) {
      var next = infer(GROUP);
      await().atMost(Live.PATIENCE).until(() -> !first.asked.isEmpty() || answerAll(second, next));
    }
  }

  @Test
  void aLoneCoordinatorIsNeverCheckedAndItsGroupsWaitInFull() throws InterruptedException {
    connect(first.address());
    var y = infer(GROUP);
    Asked asked = first.asked.take();
    assertAnswered(asked, y);

    assertThat(asked.query().getTerms()).isEqualTo(GROUP);
    assertThat(first.healthChecks).hasValue(0);
  }

  private void connect(Address... addresses) {
    if (connection != null) {
      connection.close();
    }
    connection = Connection.open(new Endpoint(dir, List.of(addresses), Credentials.in(dir), false));
    client = new Inferences(connection);
  }

  private CompletableFuture<double[][]> infer(Terms terms) {
    double[][] vectors = {X};
    return client.run(new Inferences.Job("m", vectors, i -> "x", terms, Live.PATIENCE, done -> {}));
  }

  private static boolean answerAll(StandInCoordinator coordinator, CompletableFuture<?> y) {
    for (Asked asked; (asked = coordinator.asked.poll()) != null; ) {
      asked.answer();
    }
    return y.isDone();
  }

  private static void assertAnswered(Asked asked, CompletableFuture<double[][]> y) {
    asked.answer();
    assertThat(Inferences.await(y)[0]).isEqualTo(X);
  }
}
