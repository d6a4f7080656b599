package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.client.link.Connection;
import dev.outpace.client.link.Inferences;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.Endpoint;
import dev.outpace.system.StandInCoordinator.Asked;
import dev.outpace.v1.Terms;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The client against a coordinator that takes one vector in a query and two in flight. */
@Timeout(60)
class PacingTest {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private BlockingQueue<Asked> asked;
  private StandInCoordinator server;
  private Connection connection;
  private Inferences client;

  @BeforeEach
  void start(@TempDir Path dir) throws IOException {
    server = new StandInCoordinator();
    asked = server.asked;
    Credentials credentials = Credentials.in(dir);
    credentials.ensureTokens();
    connection = Connection.open(new Endpoint(dir, server.address(), credentials, false));
    client = new Inferences(connection);
    client.remember(connection.describe("m"));
  }

  @AfterEach
  void stop() {
    connection.close();
    server.close();
  }

  @Test
  void separateRequestsShareTheRoomInFlight() throws InterruptedException {
    List<CompletableFuture<double[][]>> answers =
        IntStream.range(0, 6).mapToObj(i -> infer(vector(i))).toList();

    for (int pair = 0; pair < 3; pair++) {
      List<Asked> two = List.of(asked.take(), asked.take());
      // A whole round trip gives a third query the time to arrive, if one was sent.
      connection.describe("m");
      assertThat(asked).isEmpty();
      two.forEach(Asked::answer);
    }

    for (int i = 0; i < 6; i++) {
      assertThat(answers.get(i).join()[0]).isEqualTo(vector(i));
    }
  }

  @Test
  void theDigitsOfALargeVectorGoInSeveralQueriesAndOutlastARefusal() throws InterruptedException {
    CompletableFuture<double[][]> y = infer(vector(3e12));

    Asked first = asked.take();
    Asked second = asked.take();
    refuse(first);
    second.answer();
    Asked again = asked.take();
    again.answer();

    assertThat(first.query().getX().getRows()).isOne();
    assertThat(again.query().getX()).isEqualTo(first.query().getX());
    assertThat(y.join()[0]).isEqualTo(vector(3e12));
  }

  @Test
  void closingFailsARequestThatIsWaitingForRoomInTheCluster() throws InterruptedException {
    CompletableFuture<double[][]> y = infer(vector(1), vector(2));
    List.of(asked.take(), asked.take()).forEach(PacingTest::refuse);
    // A whole round trip gives the refusals the time to arrive.
    connection.describe("m");
    connection.close();

    assertThat(y).failsWithin(PATIENCE).withThrowableThat().withMessageContaining("closed");
  }

  @Test
  void aRequestOfOneBatchFailsAtOnceOnAFullCluster() throws InterruptedException {
    CompletableFuture<double[][]> y = infer(vector(1));

    refuse(asked.take());

    assertThat(y)
        .failsWithin(PATIENCE)
        .withThrowableThat()
        .havingCause()
        .matches(error -> ((OutpaceException) error).reason() == Reason.OVERLOADED);
    assertThat(asked).isEmpty();
  }

  @Test
  void queriesOutlastAnyNumberOfStreamsThatAProxyCutsAfterAnAnswer() throws InterruptedException {
    double[][] x = {vector(1), vector(2), vector(3), vector(4)};
    CompletableFuture<double[][]> y = infer(x);

    for (int stream = 0; stream < 3; stream++) {
      Asked first = asked.take();
      asked.take();
      first.answer();
      if (stream < 2) {
        asked.take();
      }
      cut(first);
    }
    asked.take().answer();

    assertThat(y.join()).isDeepEqualTo(x);
  }

  @Test
  void onlyAQueryThatAProxyCutsByItselfFailsAndIsToldTheLikelyCause() throws InterruptedException {
    CompletableFuture<double[][]> large = infer(vector(1));
    Asked first = asked.take();
    CompletableFuture<double[][]> small = infer(vector(2));
    cut(asked.take());

    Asked alone = asked.take();
    connection.describe("m");
    assertThat(asked).isEmpty();
    cut(alone);
    asked.take().answer();

    assertThat(alone.query().getX()).isEqualTo(first.query().getX());
    assertThat(large)
        .failsWithin(PATIENCE)
        .withThrowableThat()
        .withMessageContaining("client_max_body_size");
    assertThat(small.join()[0]).isEqualTo(vector(2));
  }

  /** Ends the stream with the status that gRPC makes of a proxy's reset. */
  private static void cut(Asked one) {
    String words = "RST_STREAM closed stream. HTTP/2 error code: INTERNAL_ERROR";
    one.stream().onError(Status.INTERNAL.withDescription(words).asException());
  }

  private CompletableFuture<double[][]> infer(double[]... vectors) {
    Terms terms = Terms.getDefaultInstance();
    return client.run(new Inferences.Job("m", vectors, i -> "x", terms, PATIENCE, done -> {}));
  }

  private static double[] vector(double first) {
    return new double[] {first, -1, 2, -3, 4};
  }

  private static void refuse(Asked one) {
    one.refuse(Status.Code.RESOURCE_EXHAUSTED, "Full.");
  }
}
