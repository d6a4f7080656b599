package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.client.link.Connection;
import dev.outpace.client.link.Inferences;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.plan.DesignRequest;
import dev.outpace.coding.plan.Planner;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.v1.Answer;
import dev.outpace.v1.DescribeRequest;
import dev.outpace.v1.Description;
import dev.outpace.v1.Query;
import dev.outpace.v1.Terms;
import dev.outpace.v1.UsersGrpc;
import io.grpc.Server;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * The client against a stand-in coordinator that takes one vector in a query and two in flight. Its
 * W is the 5 x 5 identity, and the test decides when it answers.
 */
@Timeout(60)
class PacingTest {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private record Asked(Query query, StreamObserver<Answer> stream) {}

  private final BlockingQueue<Asked> asked = new LinkedBlockingQueue<>();
  private Server server;
  private Connection connection;
  private Inferences client;

  @BeforeEach
  void start(@TempDir Path dir) throws IOException {
    server =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .addService(new Narrow())
            .build()
            .start();
    Credentials credentials = Credentials.in(dir);
    credentials.ensureTokens();
    Address address = new Address("127.0.0.1", server.getPort());
    connection = Connection.open(new Endpoint(dir, address, credentials, false));
    client = new Inferences(connection);
    client.remember(connection.describe("m"));
  }

  @AfterEach
  void stop() {
    connection.close();
    server.shutdownNow();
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
      two.forEach(PacingTest::answer);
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
    answer(second);
    Asked again = asked.take();
    answer(again);

    assertThat(first.query().getX().getRows()).isOne();
    assertThat(again.query().getX()).isEqualTo(first.query().getX());
    assertThat(y.join()[0]).isEqualTo(vector(3e12));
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

  private CompletableFuture<double[][]> infer(double[] x) {
    double[][] vectors = {x};
    Terms terms = Terms.getDefaultInstance();
    return client.run(new Inferences.Job("m", vectors, i -> "x", terms, PATIENCE, done -> {}));
  }

  private static double[] vector(double first) {
    return new double[] {first, -1, 2, -3, 4};
  }

  private static void answer(Asked one) {
    one.stream()
        .onNext(Answer.newBuilder().setId(one.query().getId()).setY(one.query().getX()).build());
  }

  private static void refuse(Asked one) {
    Answer.Builder answer = Answer.newBuilder().setId(one.query().getId());
    answer.getFailureBuilder().setCode(Status.Code.RESOURCE_EXHAUSTED.value()).setMessage("Full.");
    one.stream().onNext(answer.build());
  }

  private final class Narrow extends UsersGrpc.UsersImplBase {
    @Override
    public void describe(DescribeRequest request, StreamObserver<Description> reply) {
      Arithmetic arithmetic = Field.INT.arithmetic();
      Setting setting = Setting.PAPER.withRows(5).withCols(5).withArithmetic(arithmetic);
      var planned = Planner.best(setting, DesignRequest.of("uncoded"), Costs.defaults(arithmetic));
      Description.Builder model =
          Description.newBuilder().setMaxVectors(1).setBatchVectors(1).setVectorsInFlight(2);
      model.getManifestBuilder().getScalingBuilder().setMaxRowSum(1).setMaxRowNorm(1);
      model
          .getManifestBuilder()
          .getSpecBuilder()
          .setName("m")
          .setField("int")
          .setCols(5)
          .setDesign(Designs.pack(planned.design()));
      reply.onNext(model.build());
      reply.onCompleted();
    }

    @Override
    public StreamObserver<Query> connect(StreamObserver<Answer> answers) {
      return new StreamObserver<>() {
        @Override
        public void onNext(Query query) {
          asked.add(new Asked(query, answers));
        }

        @Override
        public void onError(Throwable error) {}

        @Override
        public void onCompleted() {}
      };
    }
  }
}
