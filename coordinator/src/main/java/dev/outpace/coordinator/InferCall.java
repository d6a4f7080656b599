package dev.outpace.coordinator;

import com.google.common.primitives.Doubles;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.numbers.Lanes;
import dev.outpace.coding.numbers.Scaling;
import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.batch.Request;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Answer;
import dev.outpace.v1.InferReply;
import dev.outpace.v1.Query;
import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** One call of {@code Infer}. It does, off the loop, what the Java client does for itself. */
final class InferCall {
  private static final long DEFAULT_TIMEOUT_SECONDS = 30;

  /** The heap that splitting x takes for each number: as a whole number, digits and residues. */
  private static final long SPLITTING_BYTES = 24;

  /** Likewise for an entry of y: residues, a double, and the reply's list while it grows. */
  private static final long REPLY_BYTES = 32;

  /** What all calls share. */
  record Server(NettyLoop loop, CoordinatorCore core, ModelStore store, Executor pool) {}

  /**
   * x for one version of the model.
   *
   * @param lanes a row for each digit of x; usually one
   * @param products filled as the answers come, with a row for each lane
   * @param width how many lanes a query may hold
   */
  private record Attempt(
      long version, Matrix lanes, Matrix products, int width, Function<Matrix, double[]> combine) {}

  private final Server server;
  private final PlainRequest request;
  private final StreamObserver<InferReply> reply;
  private final Deadline deadline =
      Objects.requireNonNullElseGet(
          Context.current().getDeadline(),
          () -> Deadline.after(DEFAULT_TIMEOUT_SECONDS, TimeUnit.SECONDS));
  private long replyBytes;

  // For the loop's thread.
  private Optional<Request> inFlight = Optional.empty();
  private boolean cancelled;

  InferCall(Server server, PlainRequest request, StreamObserver<InferReply> reply) {
    this.server = server;
    this.request = request;
    this.reply = reply;
  }

  /** Starts, or starts again, on the version that has the model's name now. */
  void start() {
    Model model = server.store().named(request.model());
    Scaling scaling = model.scaling();
    PlainVector x = request.x();
    if (x.length() != scaling.cols()) {
      throw new Refusal(
          Status.Code.INVALID_ARGUMENT,
          "The length of x is %d, but W has %d columns; give one value for each column."
              .formatted(x.length(), scaling.cols()));
    }
    CallMemory memory = request.memory();
    memory.release(replyBytes);
    replyBytes = REPLY_BYTES * scaling.rows();
    memory.reserve(replyBytes);
    if (scaling.field() == Field.GF2 && x.holdsOnlyBits()) {
      send(attempt(model, x.bits(), InferCall::entries), 0);
    } else {
      double[] values = x.doubles();
      memory.reserve(SPLITTING_BYTES * values.length);
      Lanes lanes = scaling.split(values, "x");
      memory.release(SPLITTING_BYTES * values.length);
      send(attempt(model, lanes.matrix(), y -> scaling.combine(lanes, y)), 0);
    }
  }

  void cancel() {
    server
        .loop()
        .run(
            () -> {
              cancelled = true;
              inFlight.ifPresent(Request::cancel);
            });
  }

  private Attempt attempt(Model model, Matrix lanes, Function<Matrix, double[]> combine) {
    int width =
        lanes.rows() == 1
            ? 1
            : server.loop().ask(() -> server.core().describe(model)).getMaxVectors();
    Matrix products = lanes.arithmetic().zeros(lanes.rows(), model.scaling().rows());
    return new Attempt(model.version(), lanes, products, width, combine);
  }

  private static double[] entries(Matrix row) {
    return IntStream.range(0, row.cols()).mapToDouble(col -> row.get(0, col)).toArray();
  }

  private void send(Attempt attempt, int from) {
    int to = Math.min(attempt.lanes().rows(), from + attempt.width());
    Query query =
        Query.newBuilder()
            .setVersion(attempt.version())
            .setX(Matrices.pack(attempt.lanes().rowRange(from, to)))
            .setTimeoutNanos(deadline.timeRemaining(TimeUnit.NANOSECONDS))
            .build();
    Consumer<Answer> offLoop =
        answer ->
            server.pool().execute(() -> Calls.attempt(reply, () -> take(attempt, from, answer)));
    server.loop().run(() -> inFlight = cancelled ? inFlight : server.core().submit(query, offLoop));
  }

  private void take(Attempt attempt, int from, Answer answer) {
    if (!answer.hasY()) {
      Status.Code code = Status.fromCodeValue(answer.getFailure().getCode()).getCode();
      if (code != Status.Code.ABORTED) {
        throw new Refusal(code, answer.getFailure().getMessage());
      }
      start();
      return;
    }
    Matrix part = Matrices.unpack(answer.getY(), attempt.lanes().arithmetic());
    attempt.products().copyRows(from, part, 0, part.rows());
    if (from + part.rows() < attempt.lanes().rows()) {
      send(attempt, from + part.rows());
    } else {
      double[] y = attempt.combine().apply(attempt.products());
      reply.onNext(InferReply.newBuilder().addAllY(Doubles.asList(y)).build());
      reply.onCompleted();
    }
  }
}
