package dev.outpace.system;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.plan.DesignRequest;
import dev.outpace.coding.plan.Planner;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.v1.AdminGrpc;
import dev.outpace.v1.Answer;
import dev.outpace.v1.ClusterStatus;
import dev.outpace.v1.DescribeRequest;
import dev.outpace.v1.Description;
import dev.outpace.v1.DropReply;
import dev.outpace.v1.DropRequest;
import dev.outpace.v1.Query;
import dev.outpace.v1.StatusRequest;
import dev.outpace.v1.UsersGrpc;
import io.grpc.Server;
import io.grpc.Status;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A coordinator on loopback that takes one vector in a query and two in flight. Its W is the 5 x 5
 * identity, and the test decides when and how it answers.
 */
final class StandInCoordinator implements AutoCloseable {
  record Asked(Query query, StreamObserver<Answer> stream) {
    void answer() {
      Answer.Builder answer = Answer.newBuilder().setId(query.getId()).setY(query.getX());
      answer.getTraceBuilder().setVectors(query.getX().getRows());
      stream.onNext(answer.build());
    }

    void refuse(Status.Code code, String message) {
      Answer.Builder answer = Answer.newBuilder().setId(query.getId());
      answer.getFailureBuilder().setCode(code.value()).setMessage(message);
      stream.onNext(answer.build());
    }
  }

  final BlockingQueue<Asked> asked = new LinkedBlockingQueue<>();
  final AtomicInteger healthChecks = new AtomicInteger();
  final AtomicInteger drops = new AtomicInteger();
  volatile ServingStatus health = ServingStatus.SERVING;

  /** How Describe and Drop end. */
  volatile Status outcome = Status.OK;

  private final Server server =
      NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
          .addService(new Users())
          .addService(new Admin())
          .addService(new Health())
          .directExecutor()
          .build()
          .start();

  StandInCoordinator() throws IOException {}

  Address address() {
    return new Address("127.0.0.1", server.getPort());
  }

  @Override
  public void close() {
    server.shutdownNow();
  }

  private static <T> void reply(StreamObserver<T> call, Status status, T message) {
    if (status.isOk()) {
      call.onNext(message);
      call.onCompleted();
    } else {
      call.onError(status.asException());
    }
  }

  private final class Health extends HealthGrpc.HealthImplBase {
    @Override
    public void check(HealthCheckRequest request, StreamObserver<HealthCheckResponse> call) {
      healthChecks.incrementAndGet();
      reply(call, Status.OK, HealthCheckResponse.newBuilder().setStatus(health).build());
    }
  }

  private final class Admin extends AdminGrpc.AdminImplBase {
    @Override
    public void status(StatusRequest request, StreamObserver<ClusterStatus> call) {
      reply(call, Status.OK, ClusterStatus.getDefaultInstance());
    }

    @Override
    public void drop(DropRequest request, StreamObserver<DropReply> call) {
      drops.incrementAndGet();
      reply(call, outcome, DropReply.getDefaultInstance());
    }
  }

  private final class Users extends UsersGrpc.UsersImplBase {
    private final Description model = identity();

    @Override
    public void describe(DescribeRequest request, StreamObserver<Description> call) {
      reply(call, outcome, model);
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

  private static Description identity() {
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
    return model.build();
  }
}
